import { ConfigurableModuleBuilder, type DynamicModule } from '@nestjs/common';
import type { AdapterSettings } from './contract/adapter.js';
import type { Dialect } from './contract/dialect.js';

/** What an adapter's module exports: the `Adapter` for one account. */
export const ADAPTER = Symbol('Adapter');

/** Gives a module its `register`, which is called once for each account on its dialect. */
export const { ConfigurableModuleClass: ConfigurableAdapterModule, MODULE_OPTIONS_TOKEN: ADAPTER_SETTINGS } =
  new ConfigurableModuleBuilder<AdapterSettings>().build();

/** The class of an adapter's Nest module. */
export interface AdapterModule {
  /** Static, because the settings are checked against it before Nest starts. */
  readonly dialect: Dialect;
  register(settings: AdapterSettings): DynamicModule;
}
