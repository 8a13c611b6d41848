import { Module } from '@nestjs/common';
import { ADAPTER, ADAPTER_SETTINGS, ConfigurableAdapterModule } from '#adapter';
import { fit } from './fit.dialect.js';

@Module({ providers: [{ provide: ADAPTER, inject: [ADAPTER_SETTINGS], useFactory: fit.adapter }], exports: [ADAPTER] })
export class FitModule extends ConfigurableAdapterModule {
  static readonly dialect = fit;
}
