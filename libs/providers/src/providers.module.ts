import { HttpModule, HttpService } from '@nestjs/axios';
import { Module, type DynamicModule } from '@nestjs/common';
import { Database } from '#platform';
import type { Account } from './accounts.js';
import { Provider, Providers } from './provider.js';
import { Transport } from './transport/transport.js';

const tokenOf = ({ id }: Account): string => `provider:${id}`;

/** One account's adapter and transport. */
@Module({})
class AdapterModule {
  static for(account: Account): DynamicModule {
    const provider = {
      provide: tokenOf(account),
      inject: [HttpService, Database],
      useFactory: (http: HttpService, database: Database) =>
        new Provider(account, new Transport(account, http, database)),
    };
    return { module: AdapterModule, imports: [HttpModule], providers: [provider], exports: [provider] };
  }
}

@Module({})
export class ProvidersModule {
  static forRoot(accounts: readonly Account[]): DynamicModule {
    const all = {
      provide: Providers,
      inject: accounts.map(tokenOf),
      useFactory: (...each: Provider[]) => new Providers(each),
    };
    return {
      module: ProvidersModule,
      global: true,
      imports: accounts.map((account) => AdapterModule.for(account)),
      providers: [all],
      exports: [all],
    };
  }
}
