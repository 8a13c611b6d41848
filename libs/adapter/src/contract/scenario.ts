import type { JsonObject, OrderState, Question } from '#model';

/** One order of a trial, and what is to happen to it. docs/onboarding.md describes the same form for a YAML file. */
export interface Scenario {
  name: string;
  /** The earlier scenario whose line this order acts on. */
  line?: string;
  /** As a CRM would post it. `${day.N}` is the first working day in N days, and `${product.ID}` an item's product on `line`. */
  order: JsonObject;
  steps: ScenarioStep[];
}

export type ScenarioStep =
  | { expect: OrderState }
  | { providerState: string }
  | { reason: string }
  | { question: Question['kind'] }
  | { cancel: JsonObject }
  | { cancelRefused: JsonObject }
  | { change: JsonObject }
  | { lookUp: true };
