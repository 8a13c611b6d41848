type Direction = 'request' | 'reply';

const UPPER_LIMITS = ['maxLength', 'maxItems', 'maximum'];
const LOWER_LIMITS = ['minLength', 'minItems', 'minimum'];

const entries = (value: any) => Object.entries<any>(value ?? {});

/**
 * Everything in today's OpenAPI document that could break a program written against a released one. Additions break
 * nothing, unless a caller must now send them. Schemas are compared by their shape, so they can be renamed.
 */
export function apiBreaks(released: any, today: any): string[] {
  const breaks: string[] = [];
  // Schemas refer to themselves, and many operations share one. Each pair is compared once in each direction.
  const compared = new Set<string>();

  function compareOperations(old: any, current: any, at: string) {
    if (!current) return breaks.push(`${at} is gone`);
    const parameters = ({ parameters = [] }: any) => ({
      properties: Object.fromEntries(parameters.map((each) => [`${each.in}:${each.name}`, each.schema ?? {}])),
      required: parameters.filter((each) => each.required).map((each) => `${each.in}:${each.name}`),
    });
    compareSchemas(parameters(old), parameters(current), 'request', `${at} parameters`);
    if (current.requestBody?.required && !old.requestBody?.required) breaks.push(`${at} now needs a body`);
    compareBodies(old.requestBody, current.requestBody, 'request', `${at} request`);
    for (const [status, reply] of entries(old.responses)) {
      const now = current.responses[status];
      if (!now) breaks.push(`${at} ${status} is gone`);
      else {
        for (const [name] of entries(reply.headers))
          if (!now.headers?.[name]) breaks.push(`${at} ${status} ${name} is gone`);
        compareBodies(reply, now, 'reply', `${at} ${status}`);
      }
    }
  }

  function compareBodies(old: any, current: any, direction: Direction, at: string) {
    for (const [mediaType, { schema = {} }] of entries(old?.content)) {
      const now = current?.content?.[mediaType];
      if (now) compareSchemas(schema, now.schema ?? {}, direction, `${at} body`);
      else breaks.push(`${at} ${mediaType} is gone`);
    }
  }

  function compareSchemas(oldRef: any, currentRef: any, direction: Direction, at: string) {
    const [old, current] = [resolve(oldRef, released), resolve(currentRef, today)];
    if (old.name && current.name) {
      const pair = `${direction} ${old.name} ${current.name}`;
      if (compared.has(pair)) return;
      compared.add(pair);
    }
    if (old.oneOf ?? current.oneOf) return compareAlternatives(old, current, direction, at);
    breaks.push(...valueBreaks(old, current, direction).map((what) => `${at} ${what}`));
    if (old.items) compareSchemas(old.items, current.items ?? {}, direction, `${at}[]`);
    for (const [name, schema] of entries(old.properties)) {
      const now = current.properties?.[name];
      if (now) compareSchemas(schema, now, direction, `${at}.${name}`);
      else breaks.push(`${at}.${name} is gone`);
    }
  }

  /** Each released alternative is compared with today's of the same type. */
  function compareAlternatives(old: any, current: any, direction: Direction, at: string) {
    for (const alternative of old.oneOf ?? [old]) {
      const { type } = resolve(alternative, released);
      const now = (current.oneOf ?? [current]).find((each) => resolve(each, today).type === type);
      if (now) compareSchemas(alternative, now, direction, at);
      else breaks.push(`${at} is no longer ${type}`);
    }
  }

  for (const [path, methods] of entries(released.paths))
    for (const [method, operation] of entries(methods))
      compareOperations(operation, today.paths[path]?.[method], `${method.toUpperCase()} ${path}`);
  return breaks;
}

/** A request may become less strict, and a reply more so. */
function valueBreaks(old: any, current: any, direction: Direction): string[] {
  const [strict, loose] = direction === 'request' ? [old, current] : [current, old];
  const missingIn = (list: any[] = [], other: any[] = []) => list.filter((each) => !other.includes(each));
  const breaks = [
    ...['type', 'format'].flatMap((key) => (loose[key] && loose[key] !== strict[key] ? `has another ${key}` : [])),
    ...(strict.nullable && !loose.nullable ? [direction === 'request' ? 'takes no null' : 'may be null'] : []),
    ...missingIn(loose.required, strict.required).map(
      (name) => `${direction === 'request' ? 'now needs' : 'may now lack'} ${name}`,
    ),
    ...(current.enum ? missingIn(old.enum, current.enum).map((value) => `has lost the value ${value}`) : []),
  ];
  if (direction === 'reply') return breaks;
  return [
    ...breaks,
    ...(current.enum && !old.enum ? ['now takes only listed values'] : []),
    ...(current.pattern && current.pattern !== old.pattern ? ['has another pattern'] : []),
    ...UPPER_LIMITS.filter((key) => current[key] < (old[key] ?? Infinity)).map((key) => `has a lower ${key}`),
    ...LOWER_LIMITS.filter((key) => current[key] > (old[key] ?? -Infinity)).map((key) => `has a higher ${key}`),
  ];
}

/** Follows a `$ref`, also where it is wrapped in an `allOf` to give it a description. */
function resolve({ $ref, allOf = [], ...own }: any, document: any): any {
  const name = $ref?.split('/').at(-1);
  const parts = allOf.map((part) => resolve(part, document));
  return Object.assign({}, name && { ...document.components.schemas[name], name }, ...parts, own);
}
