import type { AddressForms, JsonObject, Locale, OrderType, TaskKind } from '#model';
import type { Adapter, AdapterSettings } from './adapter.js';
import type { Assumption } from './assumption.js';
import type { ProviderReply } from './exchange.js';
import type { Forms } from './form-fields.js';
import type { LineRules } from './line-rules.js';
import type { Scenario } from './scenario.js';

/**
 * A variant of TMF622, with everything that is the same for all accounts that use it. A provider is a configured
 * account on a dialect. `libs/adapter/test/contract-suite.ts` tests every dialect against the types in this folder.
 */
export interface Dialect extends Locale {
  name: string;
  /** The full name, used in the API's messages. */
  title: string;
  /** The short name that the order desk uses, such as `OPL`. */
  shortName: string;
  /** How to normalise the parts of an address. An unusable value is left as written, for `validate` to refuse. */
  address: AddressForms;
  /** The country's public holidays: fixed ones as `MM-dd`, and those that move with Easter. The gateway picks none as a date. */
  holidays?: { dates: readonly string[]; daysAfterEaster: readonly number[] };
  orderTypes: readonly OrderType[];
  taskKinds: readonly TaskKind[];
  /** The settings that only this dialect has, by name without the provider's prefix. */
  settings: Readonly<Record<string, SettingRule>>;
  /** Set when OAuth client credentials are the only authentication that the provider takes. */
  oauthScope?: string;
  /**
   * The attributes that reach the provider, as dotted paths without list indexes (`productOrderItem.product.place.id`).
   * A path covers everything below it. The CRM gets a warning for every other attribute. If an attribute is dropped
   * only in some orders, list it here and warn of it in `validate`.
   */
  carries: { order: readonly string[] } & Partial<Record<TaskKind, readonly string[]>>;
  /** The fault codes that `validate` uses beyond `GENERAL_CODES`. An adjustments file may name only known codes. */
  ruleCodes?: readonly string[];
  /** How to build a change or termination when the CRM names only the installed product. */
  lines: LineRules;
  /** The fields that the console shows for each kind of order and task. */
  forms: Forms;
  /** Request bodies for the API's documentation, without `provider`. The first order must be a new line. */
  examples: Record<'order' | 'cancel' | 'change', readonly Example[]>;
  /** A notification in the provider's documented form. `check` runs an `incoming` adjustment on it as a test. */
  exampleNotification?: JsonObject;
  assumptions: readonly Assumption[];
  /** A trial of each of its processes, with orders that the simulator takes. */
  scenarios: readonly Scenario[];
  /** Whether a 401 means that the token has expired. Without this function, every 401 is taken to mean that. */
  isTokenExpired?(reply: ProviderReply): boolean;
  /** Whether the provider documents this error as "not processed, come back later". The request is then sent again. */
  isBusy?(reply: ProviderReply): boolean;
  adapter: (settings: AdapterSettings) => Adapter;
}

export interface Example {
  summary: string;
  body: JsonObject;
  /** For an order: the sandbox stories that it needs so that the examples of changes can be tried on it. */
  stories?: readonly string[];
}

export interface SettingRule {
  required: boolean;
  format?: 'url';
  maxLength?: number;
}
