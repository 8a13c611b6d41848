import { COUNT_MEANING, COUNTS, fieldsOf, pathsOf, type Shape } from '#input';

export interface Parameter {
  name: string;
  description: string;
  schema: object;
  required?: boolean;
  style?: 'form';
  explode?: boolean;
}

/** TMF630's list of a resource. Any attribute is a filter, and the `common` ones are declared by name. */
export interface ListOf {
  resource: Shape;
  common: readonly string[];
  /** What `q` finds, if it has a search. */
  search?: string;
}

const text = { type: 'string' };

const FIELDS = {
  name: 'fields',
  description: 'Attributes to return, comma-separated, or `none`. `id` and `href` always come.',
  schema: text,
};

const CONTROLS: Parameter[] = [
  FIELDS,
  { name: 'offset', description: 'How many to skip.', schema: { type: 'integer', minimum: 0 } },
  {
    name: 'limit',
    description: 'How many to return: 100 unless given.',
    schema: { type: 'integer', minimum: 0, maximum: 1000 },
  },
  { name: 'count', description: COUNT_MEANING, schema: { ...text, enum: COUNTS } },
  {
    name: 'sort',
    description: 'Attributes to sort by, comma-separated; `-` before one for descending. Oldest first unless given.',
    schema: text,
  },
  {
    name: 'filters',
    description:
      'Any other attribute by its dotted path, such as `relatedParty.role=customer`. A comma means "or". ' +
      'Add `.gt`, `.gte`, `.lt`, `.lte` or `.ne` to compare.',
    // Swagger sends what it shows here, and would make up filters if this were left out.
    schema: { type: 'object', additionalProperties: text, default: {} },
    style: 'form',
    explode: true,
  },
];

const BOUNDS = {
  gte: 'From this day or time on.',
  lt: 'Before this day or time.',
  lte: 'Up to and including this day or time.',
};

export function queryParameters(query: Shape | ListOf | 'one' | undefined): Parameter[] {
  if (query === undefined) return [];
  if (query === 'one') return [FIELDS];
  if (typeof query === 'object') return [...filtersOf(query), ...CONTROLS];
  return Array.from(fieldsOf(query), ([name, field]) => ({
    name,
    description: field.description,
    required: field.required ?? false,
    schema: { type: field.type === 'number' || field.type === 'boolean' ? field.type : 'string', enum: field.enum },
  }));
}

function filtersOf({ resource, common, search }: ListOf): Parameter[] {
  const paths = pathsOf(resource);
  const filters = common.flatMap((name): Parameter[] => {
    const { type, enum: members, description = '' } = paths[name] ?? noSuchPath(name);
    if (type === 'date')
      return Object.entries(BOUNDS).map(([bound, meaning]) => ({
        name: `${name}.${bound}`,
        description: meaning,
        schema: text,
      }));
    if (type === 'boolean') return [{ name, description, schema: { type } }];
    if (!members) return [{ name, description: 'Only those with this value. A comma means "or".', schema: text }];
    const schema = { type: 'array', items: { ...text, enum: members } };
    return [{ name, description: 'Only those with one of these values.', schema, style: 'form', explode: false }];
  });
  return search === undefined ? filters : [{ name: 'q', description: search, schema: text }, ...filters];
}

function noSuchPath(name: string): never {
  throw new Error(`The resource has no attribute ${name}.`);
}
