import { Module } from '@nestjs/common';
import { ADAPTER, ADAPTER_SETTINGS, ConfigurableAdapterModule } from '#adapter';
import { unitedWay } from './united-way.dialect.js';

@Module({
  providers: [{ provide: ADAPTER, inject: [ADAPTER_SETTINGS], useFactory: unitedWay.adapter }],
  exports: [ADAPTER],
})
export class UnitedWayModule extends ConfigurableAdapterModule {
  static readonly dialect = unitedWay;
}
