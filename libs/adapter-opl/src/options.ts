import { isGiven, object, text } from '#adapter';
import { isObject, pointerTo, type JsonObject } from '#model';
import type { Checks } from './checks.js';

// `providerOptions` is raw JSON from the CRM. Each option has a reader, which ignores an unusable value, and a check,
// which reports that value to the caller.

const ROOT = '/providerOptions';

export function optionText(options: JsonObject | undefined, name: string): string | undefined {
  return text(options?.[name]);
}

export function checkOptionText(checks: Checks, options: JsonObject | undefined, name: string, limit: number): void {
  if (isGiven(options?.[name])) checkText(checks, `${ROOT}/${name}`, options?.[name], limit);
}

export function documentIds(options: JsonObject | undefined): string[] {
  const ids: unknown[] = Array.isArray(options?.documents) ? options.documents : [];
  return [...new Set(ids.flatMap((id) => text(id) ?? []))];
}

export function checkDocuments(checks: Checks, options: JsonObject | undefined): void {
  const ids = options?.documents;
  if (Array.isArray(ids)) {
    ids.forEach((id, index) => checkText(checks, `${ROOT}/documents/${index}`, id, 50));
  } else if (isGiven(ids)) {
    checks.fault(`${ROOT}/documents`, 'wrongType', "Give a list of ids from OPL's Document Management API.");
  }
}

export function orderCharacteristics(options: JsonObject | undefined): [name: string, value: string][] {
  return Object.entries(object(options?.characteristics)).flatMap<[string, string]>(([name, given]) => {
    const value = text(given);
    return value === undefined ? [] : [[name.trim(), value]];
  });
}

export function checkOrderCharacteristics(checks: Checks, options: JsonObject | undefined): void {
  const given = options?.characteristics;
  if (isGiven(given) && !isObject(given)) {
    checks.fault(`${ROOT}/characteristics`, 'wrongType', 'Give an object of names and their values.');
  }
  const names = new Set<string>();
  for (const [key, value] of Object.entries(object(given))) {
    if (!isGiven(value)) continue;
    const path = pointerTo(`${ROOT}/characteristics`, key);
    const name = key.trim();
    if (!name) checks.fault(path, 'required', 'A characteristic needs a name.');
    else if (names.has(name)) checks.fault(path, 'duplicate', `Give the characteristic ${name} once.`, { name });
    names.add(name);
    checks.maxLength(path, name, 50);
    checkText(checks, path, value, 256);
  }
}

function checkText(checks: Checks, path: string, value: unknown, limit: number): void {
  if (text(value) === undefined) checks.fault(path, 'wrongType', 'Give a number, or text that is not blank.');
  checks.maxLength(path, text(value), limit);
}
