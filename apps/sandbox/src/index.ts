import { fitSeller } from './fit/index.js';
import { serve, type Sandbox, type SandboxOptions } from './kit/server.js';
import type { Installer, Simulator } from './kit/simulator.js';
import { opl } from './opl/index.js';
import { unitedWay } from './united-way/index.js';

export type { Faults } from './kit/faults.js';
export type { LedgerEntry } from './kit/orders.js';
export type { Sandbox, SandboxOptions, Simulator };

// Each entry comes from `defineSimulator`.
const SIMULATORS: Installer[] = [opl, unitedWay, fitSeller('fit')];

/** One simulator for each dialect. */
export function startSandbox(options: SandboxOptions): Promise<Sandbox> {
  return serve(SIMULATORS, options);
}

/** The same, and a second FIT seller. A German order must then name its provider. */
export function startSimulators(options: SandboxOptions): Promise<Sandbox> {
  return serve([...SIMULATORS, fitSeller('fit-north')], options);
}
