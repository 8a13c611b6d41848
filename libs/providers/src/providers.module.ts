import { HttpModule, HttpService } from '@nestjs/axios';
import { Module, type DynamicModule } from '@nestjs/common';
import { ADAPTER, type Adapter, type AdapterModule } from '#adapter';
import { ShutdownService } from '#platform';
import type { Account } from './accounts.js';
import { AssumptionAnswerEntity } from './assumptions/assumption-answer.entity.js';
import { AssumptionFindingEntity } from './assumptions/assumption-finding.entity.js';
import { AssumptionRepository } from './assumptions/assumption.repository.js';
import { AssumptionService } from './assumptions/assumption.service.js';
import { FindingService } from './assumptions/finding.service.js';
import { CallMonitorService } from './executor/call-monitor.service.js';
import { CircuitEntity } from './health/circuit.entity.js';
import { CircuitRepository } from './health/circuit.repository.js';
import { ProviderStateEntity } from './health/provider-state.entity.js';
import { ProviderStateRepository } from './health/provider-state.repository.js';
import { Provider, Providers } from './provider.js';
import { TokenEntity } from './transport/token.entity.js';
import { TokenRepository } from './transport/token.repository.js';
import { UnmappedEntity } from './unmapped/unmapped.entity.js';
import { UnmappedRepository } from './unmapped/unmapped.repository.js';
import { UnmappedService } from './unmapped/unmapped.service.js';

export const PROVIDER_ENTITIES = [
  AssumptionAnswerEntity,
  AssumptionFindingEntity,
  CircuitEntity,
  ProviderStateEntity,
  TokenEntity,
  UnmappedEntity,
];

const EXPORTED = [
  AssumptionRepository,
  AssumptionService,
  CallMonitorService,
  CircuitRepository,
  FindingService,
  ProviderStateRepository,
  TokenRepository,
  UnmappedRepository,
  UnmappedService,
];

const injectionToken = ({ id }: Account): string => `provider:${id}`;

/** One account's adapter and executor. */
@Module({})
class AccountModule {
  static register(account: Account, adapterModule: AdapterModule): DynamicModule {
    const provider = {
      provide: injectionToken(account),
      inject: [ADAPTER, HttpService, TokenRepository, ProviderStateRepository, CallMonitorService, ShutdownService],
      useFactory: (
        adapter: Adapter,
        http: HttpService,
        tokens: TokenRepository,
        states: ProviderStateRepository,
        monitor: CallMonitorService,
        shutdown: ShutdownService,
      ) => new Provider(account, adapter, http, { tokens, states, monitor, shutdown }),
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
      inject: accounts.map(injectionToken),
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
      providers: [all, ...EXPORTED],
      exports: [all, ...EXPORTED],
    };
  }
}
