import {
  InvalidInput,
  isObject,
  pointerTo,
  type Fault,
  type JsonObject,
  type Locale,
  type Statement,
  type Warning,
} from '#model';
import type { Shape } from './fields.js';
import { meantAttribute } from './meant-attribute.js';
import { MAX_ENTRIES, MAX_FAULTS } from './parse-json.js';
import { rulesOf, type Rule } from './rules.js';
import { Local, tidyJson, Unreadable } from './scalars.js';

/** The ways in which a required attribute can lack a value, by the fault's variant. */
const LACKS = { absent: 'is required', blank: 'must not be blank', emptyList: 'needs at least one entry' };

/**
 * A body read against its shape. `value` has the shape's types even when there are faults: a faulty optional value is
 * left out and a faulty required one is blank. So further rules can run, and the caller hears of everything at once.
 */
export class Reading<T extends object> {
  readonly value: T;
  readonly faults: Fault[] = [];
  /** Attributes that the shape does not have. They are kept in `value`. */
  readonly unknown: Warning[] = [];
  /** The paths of the attributes that the gateway sets itself. They are not in `value`. */
  readonly ignored: string[] = [];
  /** Warnings about values that `localise` corrected or found suspicious. */
  readonly remarks: Warning[] = [];
  /** The shape that is being read, then those of the objects around it. */
  private readonly shapes: Shape[] = [];
  private readonly local: { holder: JsonObject; name: string; path: string; value: Local }[] = [];
  /**
   * While above zero, faults are suppressed. Used when building the blank placeholder for a faulty object, whose
   * missing attributes would otherwise be reported too.
   */
  private muted = 0;

  constructor(shape: new () => T, body: unknown) {
    if (!isObject(body)) {
      const message = body === undefined ? 'The body is empty. Send a JSON object.' : 'The body must be a JSON object.';
      throw new InvalidInput([{ path: '', code: 'isObject', message }]);
    }
    this.value = this.object(shape, body, '') as T;
  }

  /** Converts the values that depend on the provider's country: bare dates, national phone numbers and addresses. */
  localise(locale: Locale): void {
    for (const { holder, name, path, value } of this.local.splice(0)) {
      const resolved = value.resolve(locale);
      if (resolved instanceof Unreadable) this.fault(path, resolved);
      const remark = typeof resolved === 'string' && value.remark?.(resolved);
      if (remark) this.remarks.push({ path, ...remark });
      holder[name] = resolved instanceof Unreadable ? '' : resolved;
    }
  }

  private object(shape: Shape, source: JsonObject, path: string): JsonObject {
    const { byName, required } = rulesOf(shape);
    const result: JsonObject = {};
    this.shapes.unshift(shape);
    for (const name of Object.keys(source)) {
      const raw = source[name];
      if (raw === null || raw === undefined) continue;
      const rule = byName.get(name);
      if (!rule) this.keepUnknown(result, name, raw, path);
      if (rule?.isOurs) this.ignored.push(pointerTo(path, name));
      const value = rule && !rule.isOurs ? this.field(rule, raw, path, name) : undefined;
      if (value instanceof Local) this.local.push({ holder: result, name, path: pointerTo(path, name), value });
      if (value !== undefined) result[name] = value instanceof Local ? value.said : value;
    }
    this.shapes.shift();
    for (const [name, rule] of required) {
      if (result[name] !== undefined) continue;
      const variant = typeof source[name] === 'string' ? 'blank' : rule.type === 'list' ? 'emptyList' : 'absent';
      const message = `"${name}" ${LACKS[variant]}.`;
      this.fault(pointerTo(path, name), { code: 'required', params: { variant, attribute: name }, message });
      result[name] = this.blank(rule);
    }
    return result;
  }

  private field(rule: Rule, raw: unknown, parent: string, name: string): unknown {
    if (rule.shape) {
      const path = pointerTo(parent, name);
      return rule.type === 'list' ? this.list(rule, rule.shape(), raw, path) : this.entry(rule.shape(), raw, path);
    }
    const value = rule.tidy ? rule.tidy(raw) : raw;
    if (value === undefined) return value;
    const said = value instanceof Local ? value.said : value;
    const broken = said instanceof Unreadable ? said : rule.constraints.find((constraint) => !constraint.holds(said));
    if (!broken) return value;
    this.fault(pointerTo(parent, name), broken);
    return rule.required ? this.blank(rule) : undefined;
  }

  private list(rule: Rule, shape: Shape, raw: unknown, path: string): unknown[] | undefined {
    const limit = rule.max ?? MAX_ENTRIES;
    if (!Array.isArray(raw)) {
      this.fault(path, { code: 'isArray', message: 'This must be a list.' });
    } else if (raw.length > limit) {
      const message = `This has ${raw.length} entries; the limit is ${limit}.`;
      this.fault(path, { code: 'tooMany', params: { count: raw.length, limit }, message });
    } else {
      return raw.length > 0 ? raw.map((entry, index) => this.entry(shape, entry, pointerTo(path, index))) : undefined;
    }
    return rule.required ? [] : undefined;
  }

  private entry(shape: Shape, raw: unknown, path: string): JsonObject {
    if (isObject(raw)) return this.object(shape, raw, path);
    this.fault(path, {
      code: 'isObject',
      message: `This must be an object${Array.isArray(raw) ? ', not a list' : ''}.`,
    });
    return this.blankObject(shape);
  }

  private blank(rule: Rule): unknown {
    if (rule.type === 'list') return [];
    return rule.shape ? this.blankObject(rule.shape()) : '';
  }

  private blankObject(shape: Shape): JsonObject {
    this.muted++;
    const blank = this.object(shape, {}, '');
    this.muted--;
    return blank;
  }

  private keepUnknown(result: JsonObject, name: string, raw: unknown, path: string): void {
    result[name] = tidyJson(raw);
    if (this.unknown.length >= MAX_FAULTS) {
      const message = `The body has more than ${MAX_FAULTS} unknown attributes.`;
      throw new InvalidInput([
        { path: pointerTo(path, name), code: 'tooMany', params: { limit: MAX_FAULTS }, message },
      ]);
    }
    const hint = meantAttribute(name, this.shapes);
    this.unknown.push({
      path: pointerTo(path, name),
      code: 'unknownAttribute',
      params: hint?.params,
      message: `This attribute is not known, so it cannot take effect.${hint?.text ?? ''}`,
    });
  }

  private fault(path: string, { code, params, message }: Statement): void {
    if (this.muted > 0) return;
    this.faults.push({ path, code, params, message });
    if (this.faults.length >= MAX_FAULTS) throw new InvalidInput(this.faults);
  }
}
