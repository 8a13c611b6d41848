import type { Dialect } from './contract/index.js';
import { fit } from './fit/index.js';
import { opl } from './opl/index.js';
import { unitedWay } from './united-way/index.js';

export const DIALECTS: readonly Dialect[] = [opl, unitedWay, fit];
