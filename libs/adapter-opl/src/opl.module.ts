import { Module } from '@nestjs/common';
import { ADAPTER, ADAPTER_SETTINGS, ConfigurableAdapterModule } from '#adapter';
import { opl } from './opl.dialect.js';

@Module({ providers: [{ provide: ADAPTER, inject: [ADAPTER_SETTINGS], useFactory: opl.adapter }], exports: [ADAPTER] })
export class OplModule extends ConfigurableAdapterModule {
  static readonly dialect = opl;
}
