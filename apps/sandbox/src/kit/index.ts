export { requireBasic, type Client } from './auth.js';
export {
  having,
  inAllItSays,
  refuseAny,
  rename,
  replace,
  requireApiKey,
  where,
  type Deviation,
  type Json,
  type Request,
} from './deviations.js';
export { readFields, text, type FieldError } from './fields.js';
export { FORM, Refusal, type Call, type Problem, type Reply, type Route } from './http.js';
export { nextId } from './ids.js';
export type { Kit } from './kit.js';
export { eventTime, type Order } from './orders.js';
export { defineSimulator } from './simulator.js';
export { QUESTION_MS, type Step } from './steps.js';
export { MANUAL, slowMs, type Story } from './stories.js';
