import { applyPatch, type Operation } from 'rfc6902';
import { checkJson, MAX_BODY_BYTES } from '#input';
import { Conflict, InvalidInput, isObject, type JsonObject, type Params } from '#model';

const OPERATIONS = ['add', 'remove', 'replace', 'move', 'copy', 'test'];
const MAX_OPERATIONS = 1000;
const MAX_COPIES = 50;
const POINTER = /^(\/[^/]*)+$/;
const RESERVED = /\/(__proto__|constructor|prototype)(\/|$)/;

/**
 * Applies `patch` to a copy of `document`. An array is a JSON Patch (RFC 6902), and an object a merge patch (RFC 7386).
 *
 * A `test` operation whose value differs from the document's still passes if `isSame` finds that the document would
 * mean the same with that value. `isExact` is true for a JSON Patch that adds or replaces no whole object or array, and
 * so cannot have dropped an attribute by accident.
 */
export function patchDocument(
  document: object,
  patch: unknown,
  isSame: (a: JsonObject, b: JsonObject) => boolean,
): { patched: JsonObject; isExact: boolean } {
  const copy = JSON.parse(JSON.stringify(document)) as JsonObject;
  if (isObject(patch)) return { patched: merge(copy, patch) as JsonObject, isExact: false };
  if (!Array.isArray(patch) || patch.length > MAX_OPERATIONS) {
    throw invalid(
      '',
      `The body must be a merge patch (an object) or a JSON Patch (a list of at most ${MAX_OPERATIONS} operations).`,
      { limit: MAX_OPERATIONS },
    );
  }
  let [copies, looseTests] = [0, 0];
  let isExact = true;
  patch.forEach((entry: unknown, index) => {
    const operation = readOperation(entry, `/${index}`, copy);
    if (failure(copy, operation)) {
      if (operation.op !== 'test')
        throw invalid(`/${index}/path`, `The order has no place for this ${operation.op} at ${operation.path}.`, {
          op: operation.op,
          pointer: operation.path,
        });
      if (++looseTests > MAX_COPIES) throw invalid(`/${index}`, 'Too many tests spell their value unlike the order.');
      const tested = structuredClone(copy);
      if (failure(tested, { ...operation, op: 'replace' }) || !isSame(copy, tested))
        throw new Conflict('testFailed', `The order does not have that value at ${operation.path}.`, {
          path: `/${index}`,
          params: { pointer: operation.path },
        });
    }
    if ((operation.op === 'add' || operation.op === 'replace') && typeof operation.value === 'object') isExact = false;
    // Each `copy` can double the document's size and a `move` can deepen its nesting, so check the limits at each step.
    if (operation.op === 'copy' || operation.op === 'move') checkJson(copy, false);
    if (operation.op === 'copy' && (++copies > MAX_COPIES || JSON.stringify(copy).length > 2 * MAX_BODY_BYTES)) {
      throw invalid(`/${index}`, 'The patch copies too much.');
    }
  });
  return { patched: checkJson(copy, false) as JsonObject, isExact };
}

function failure(document: JsonObject, operation: Operation): boolean {
  try {
    return applyPatch(document, [operation])[0] !== null;
  } catch {
    return true;
  }
}

function merge(target: unknown, patch: unknown): unknown {
  if (!isObject(patch)) return patch;
  const merged = new Map(Object.entries(isObject(target) ? target : {}));
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) merged.delete(name);
    else merged.set(name, merge(merged.get(name), value));
  }
  return Object.fromEntries(merged);
}

function readOperation(entry: unknown, at: string, document: JsonObject): Operation {
  if (!isObject(entry) || typeof entry.op !== 'string' || !OPERATIONS.includes(entry.op)) {
    throw invalid(`${at}/op`, `This must be one of: ${OPERATIONS.join(', ')}.`, { allowed: OPERATIONS });
  }
  const pointer = (name: 'path' | 'from'): string => {
    const said = entry[name];
    const path = typeof said === 'string' ? selectEntry(said, document) : undefined;
    if (path === undefined || !POINTER.test(path) || RESERVED.test(path)) {
      throw invalid(`${at}/${name}`, 'This must be a JSON Pointer to an attribute of the order, such as /description.');
    }
    return path;
  };
  const path = pointer('path');
  const from = entry.op === 'move' || entry.op === 'copy' ? pointer('from') : undefined;
  if (entry.op === 'move' && path.startsWith(`${from ?? ''}/`))
    throw invalid(`${at}/path`, 'A value cannot be moved into itself.');
  if (from === undefined && entry.op !== 'remove' && !('value' in entry))
    throw invalid(`${at}/value`, 'This operation needs a value.');
  return { op: entry.op, path, from, value: entry.value } as Operation;
}

/**
 * Turns TMF's selector for a list entry, such as `/productOrderItem/quantity?productOrderItem.id=2`, into a JSON
 * Pointer. Returns undefined if no entry matches.
 */
function selectEntry(path: string, document: JsonObject): string | undefined {
  const [, list, rest = '', key = '', value] = /^\/(\w+)(\/[^?]*)?\?\/?\1[./](\w+)=(.*)$/.exec(path) ?? [];
  if (list === undefined) return path;
  const entries = document[list];
  const index = Array.isArray(entries) ? entries.findIndex((entry) => isObject(entry) && entry[key] === value) : -1;
  return index < 0 ? undefined : `/${list}/${index}${rest}`;
}

function invalid(path: string, message: string, params?: Params): InvalidInput {
  return new InvalidInput([{ path, code: 'invalidPatch', params, message }]);
}
