import type { IncomingHttpHeaders } from 'node:http';
import { KitProblem, type Call, type Reply, type Route } from './http.js';

export type Json = Record<string, unknown>;

/** A request as a deviation sees it. `path` is the route's, with its `:params`. */
export type Request = Call & Pick<Route, 'method' | 'path'>;

/**
 * A way in which a real provider might differ from its document. It sits between the wire and the simulator, and
 * changes what passes in place. Its name is the id of the gateway's assumption that it breaks.
 */
export interface Deviation {
  description: string;
  /** Refuses the documented form, and turns the form that this provider wants into the documented one. */
  request?(request: Request): void;
  reply?(reply: Reply, request: Request): void;
  event?(event: Json): void;
}

/** The deviations that a simulator plays at the moment. */
export class Deviations {
  private planted: Deviation[] = [];

  constructor(readonly known: Readonly<Record<string, Deviation>>) {}

  plant(names: readonly string[]): void {
    this.planted = names.map((name) => {
      const deviation = Object.hasOwn(this.known, name) ? this.known[name] : undefined;
      if (deviation) return deviation;
      const choices = Object.entries(this.known).map(([each, { description }]) => `\n  ${each}: ${description}`);
      throw new Error(`There is no deviation "${name}". There are:${choices.join('')}`);
    });
  }

  onRequest(request: Request): void {
    for (const deviation of this.planted) deviation.request?.(request);
  }

  onReply(reply: Reply, request: Request): Reply {
    if (this.planted.length === 0) return reply;
    const copy = asSent(reply);
    for (const deviation of this.planted) deviation.reply?.(copy, request);
    return copy;
  }

  onEvent(event: object): object {
    if (this.planted.length === 0) return event;
    const copy = asSent(event) as Json;
    for (const deviation of this.planted) deviation.event?.(copy);
    return copy;
  }
}

function asSent<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value)) as Value;
}

/** Every object in `value`, at any depth, that has this attribute. */
export function having(value: unknown, attribute: string): Json[] {
  if (typeof value !== 'object' || value === null) return [];
  const below = Object.values(value).flatMap((each) => having(each, attribute));
  return Reflect.get(value, attribute) === undefined ? below : [value as Json, ...below];
}

/** Every object in `value`, at any depth, whose attribute has this value. */
export function where(value: unknown, attribute: string, wanted: unknown): Json[] {
  return having(value, attribute).filter((each) => each[attribute] === wanted);
}

export function rename(objects: readonly Json[], from: string, to: string): void {
  for (const each of objects) {
    each[to] = each[from];
    Reflect.deleteProperty(each, from);
  }
}

export function replace(value: unknown, attribute: string, from: unknown, to: unknown): void {
  for (const each of where(value, attribute, from)) each[attribute] = to;
}

/** Refuses the request if `faulty` has an entry. */
export function refuseAny(faulty: readonly unknown[], message: string): void {
  if (faulty.length > 0) throw new KitProblem('invalidField', message);
}

/** Makes the same change in replies and in events. */
export function inAllItSays(change: (body: unknown) => void): Pick<Deviation, 'reply' | 'event'> {
  return { reply: ({ body }) => change(body), event: change };
}

export function requireApiKey(headers: IncomingHttpHeaders): void {
  if (!headers['x-api-key']) throw new KitProblem('forbidden', 'The X-Api-Key header is missing');
}
