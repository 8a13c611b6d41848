import { HttpModule, HttpService } from '@nestjs/axios';
import { Module, type DynamicModule } from '@nestjs/common';
import { ADAPTER, type Adapter, type AdapterModule } from '#adapter';
import { Database } from '#platform';
import type { Account } from './accounts.js';
import { Provider, Providers } from './provider.js';
import { Transport } from './transport/transport.js';

const tokenOf = ({ id }: Account): string => `provider:${id}`;

/** One account's adapter and transport. */
@Module({})
class AccountModule {
  static register(account: Account, adapterModule: AdapterModule): DynamicModule {
    const provider = {
      provide: tokenOf(account),
      inject: [ADAPTER, HttpService, Database],
      useFactory: (adapter: Adapter, http: HttpService, database: Database) =>
        new Provider(account, adapter, new Transport(account, http, database)),
    };
    return {
      module: AccountModule,
      imports: [HttpModule, adapterModule.register(account.values)],
      providers: [provider],
      exports: [provider],
    };
  }
}

@Module({})
export class ProvidersModule {
  static forRoot(accounts: readonly Account[], adapterModules: readonly AdapterModule[]): DynamicModule {
    const all = {
      provide: Providers,
      inject: accounts.map(tokenOf),
      useFactory: (...each: Provider[]) => new Providers(each),
    };
    return {
      module: ProvidersModule,
      global: true,
      imports: adapterModules.flatMap((module) =>
        accounts
          .filter(({ dialect }) => dialect === module.dialect)
          .map((account) => AccountModule.register(account, module)),
      ),
      providers: [all],
      exports: [all],
    };
  }
}
