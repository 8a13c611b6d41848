import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { IsBoolean, IsIn, IsInt, IsNumber, IsObject, IsString, MaxLength, ValidateBy } from 'class-validator';
import { tidyChoice, tidyFlag, tidyInstant, tidyJson, tidyNumber, tidyPhone, tidyText, tidyWord } from './scalars.js';

// One decorator declares a field three ways at once: its class-validator constraints, its OpenAPI schema, and how
// `readBody` tidies it. Any further class-validator decorator can stand beside it.

export type Shape = new () => object;

interface Options {
  required?: boolean;
  example?: unknown;
  /** True if the gateway sets this field. A value that the caller sends is dropped without being validated. */
  isOurs?: boolean;
}

export interface Field extends Options {
  description: string;
  type: 'string' | 'number' | 'boolean' | 'date' | 'any' | 'object' | 'list';
  enum?: readonly string[];
  tidy?: (value: unknown) => unknown;
  shape?: () => Shape;
  /** For a list: its greatest length. */
  max?: number;
}

/** Short enough for a Postgres index entry, whatever the characters. */
export const MAX_TEXT = 500;
const MAX_IDS = 1000;

const declared = new Map<unknown, Map<string, Field>>();

/** A shape's fields, inherited ones too. */
export function fieldsOf(shape: Shape): Map<string, Field> {
  const parent: unknown = Object.getPrototypeOf(shape);
  const inherited = parent === Function.prototype ? [] : fieldsOf(parent as Shape);
  return new Map([...inherited, ...(declared.get(shape) ?? [])]);
}

function field(
  spec: Omit<Field, 'description'>,
  schema: ApiPropertyOptions,
  ...constraints: PropertyDecorator[]
): PropertyDecorator {
  return (target, name) => {
    const fields = declared.get(target.constructor) ?? new Map<string, Field>();
    declared.set(target.constructor, fields.set(String(name), { ...spec, description: schema.description ?? '' }));
    ApiProperty({ ...schema, required: spec.required ?? false, example: spec.example } as ApiPropertyOptions)(
      target,
      name,
    );
    for (const constraint of constraints) constraint(target, name);
  };
}

const isText = (): PropertyDecorator => IsString({ message: 'This must be text.' });

export function Text(
  description: string,
  { max = MAX_TEXT, ...options }: Options & Pick<Field, 'max' | 'tidy'> = {},
): PropertyDecorator {
  const fits = MaxLength(max, { message: `This is longer than ${max} characters.` });
  return field({ tidy: tidyText, ...options, type: 'string' }, { description, type: String }, isText(), fits);
}

export function OneOf(choices: readonly string[], description: string, options: Options = {}): PropertyDecorator {
  return field(
    { ...options, type: 'string', enum: choices, tidy: tidyChoice(choices) },
    { description, type: String, enum: [...choices] },
    IsIn(choices, { message: `This must be one of: ${choices.join(', ')}.` }),
  );
}

/** Free text. A value that matches one of `known` is normalised to that spelling; any other is kept as it is. */
export function Word(known: readonly string[], description: string, options: Options = {}): PropertyDecorator {
  const fits = MaxLength(100, { message: 'This is longer than 100 characters.' });
  return field({ ...options, type: 'string', tidy: tidyWord(known) }, { description, type: String }, isText(), fits);
}

export function Instant(description: string, options: Options = {}): PropertyDecorator {
  return field(
    { ...options, type: 'date', tidy: tidyInstant },
    { description, type: String, format: 'date-time' },
    isText(),
  );
}

export function Phone(description: string, options: Options = {}): PropertyDecorator {
  return field({ ...options, type: 'string', tidy: tidyPhone }, { description, type: String }, isText());
}

export function Whole(description: string, options: Options = {}): PropertyDecorator {
  const constraint = IsInt({ message: 'This must be a whole number.' });
  return field({ ...options, type: 'number', tidy: tidyNumber }, { description, type: 'integer' }, constraint);
}

export function Decimal(description: string, options: Options = {}): PropertyDecorator {
  const constraint = IsNumber({}, { message: 'This must be a number, with a point before any decimals.' });
  return field({ ...options, type: 'number', tidy: tidyNumber }, { description, type: Number }, constraint);
}

export function Flag(description: string, options: Options = {}): PropertyDecorator {
  const constraint = IsBoolean({ message: 'This must be true or false.' });
  return field({ ...options, type: 'boolean', tidy: tidyFlag }, { description, type: Boolean }, constraint);
}

export function AnyJson(description: string, options: Options = {}): PropertyDecorator {
  const oneOf = [
    { type: 'string' },
    { type: 'number' },
    { type: 'boolean' },
    { type: 'object', additionalProperties: true },
    { type: 'array', items: {} },
  ];
  const tidy = (value: unknown): unknown => (typeof value === 'string' ? tidyText(value) : tidyJson(value));
  return field({ ...options, type: 'any', tidy }, { description, oneOf });
}

export function FreeObject(description: string, options: Options = {}): PropertyDecorator {
  const schema = { description, type: Object, additionalProperties: true };
  return field({ ...options, type: 'any', tidy: tidyJson }, schema, IsObject({ message: 'This must be an object.' }));
}

/** A list of ids, for a bulk action. */
export function IdList(description: string, options: Options = {}): PropertyDecorator {
  const tidy = (value: unknown): unknown => (Array.isArray(value) ? value.map(tidyText) : value);
  return field(
    { ...options, type: 'string', tidy },
    { description, type: 'array', items: { type: 'string' }, minItems: 1, maxItems: MAX_IDS },
    ValidateBy(
      {
        name: 'isIdList',
        constraints: [MAX_IDS],
        validator: {
          validate: (ids: unknown) =>
            Array.isArray(ids) && ids.length > 0 && ids.length <= MAX_IDS && ids.every((id) => typeof id === 'string'),
        },
      },
      { message: `This must be a list of 1 to ${MAX_IDS} ids.` },
    ),
  );
}

/** A list of strings. It has no validation, so use it only in responses. */
export function TextList(description: string, options: Options & { enum?: readonly string[] } = {}): PropertyDecorator {
  const items = { type: 'string', enum: options.enum && [...options.enum] };
  return field({ ...options, type: 'string' }, { description, type: 'array', items });
}

// Swagger treats a function as a lazy type reference only if its name is `type`, hence the inline arrow function.

export function Nested(shape: () => Shape, description: string, options: Options = {}): PropertyDecorator {
  return field({ ...options, type: 'object', shape }, { description, type: () => shape() });
}

export function List(
  shape: () => Shape,
  description: string,
  options: Options & { max?: number } = {},
): PropertyDecorator {
  return field({ ...options, type: 'list', shape }, { description, type: () => shape(), isArray: true });
}
