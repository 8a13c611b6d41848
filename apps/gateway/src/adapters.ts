import type { AdapterModule, Dialect } from '#adapter';
import { FitModule } from '#adapter-fit';
import { OplModule } from '#adapter-opl';
import { UnitedWayModule } from '#adapter-united-way';

/** Every dialect that the gateway speaks. No other source file outside an adapter names one. */
export const ADAPTER_MODULES: readonly AdapterModule[] = [OplModule, UnitedWayModule, FitModule];

export const DIALECTS: readonly Dialect[] = ADAPTER_MODULES.map(({ dialect }) => dialect);
