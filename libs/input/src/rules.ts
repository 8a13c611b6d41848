import { getMetadataStorage } from 'class-validator';
import type { Statement } from '#model';
import { fieldsOf, type Field, type Shape } from './fields.js';

export interface Rule extends Field {
  /** Each constraint is a test (`holds`), with the code and message for a value that fails it. */
  constraints: (Statement & { holds(value: unknown): boolean })[];
}

interface Rules {
  byName: Map<string, Rule>;
  required: [string, Rule][];
}

/** For each constraint whose message mentions its argument, the name of that argument among a fault's params. */
const ARGUMENT_NAMES: Partial<Record<string, string>> = {
  isIn: 'allowed',
  isIdList: 'limit',
  maxLength: 'limit',
  max: 'limit',
  min: 'minimum',
};

const compiled = new Map<Shape, Rules>();

/**
 * A shape's fields with their class-validator constraints, looked up once. `validateSync` looks them up again for
 * every object of every request, which costs more than the order's INSERT.
 */
export function rulesOf(shape: Shape): Rules {
  let rules = compiled.get(shape);
  if (!rules) compiled.set(shape, (rules = compile(shape)));
  return rules;
}

function compile(shape: Shape): Rules {
  const storage = getMetadataStorage();
  const metadata = storage.groupByPropertyName(storage.getTargetValidationMetadatas(shape, '', false, false));
  const byName = new Map<string, Rule>();
  for (const [property, field] of fieldsOf(shape)) {
    const constraints = (metadata[property] ?? []).flatMap(({ constraintCls, constraints, message }) =>
      storage.getTargetValidatorConstraints(constraintCls).map(({ name, instance }) => {
        const args = { targetName: shape.name, property, constraints, object: {}, value: undefined };
        const argument = ARGUMENT_NAMES[name];
        return {
          code: name,
          params: argument ? { [argument]: constraints[0] as number | string[] } : undefined,
          message: typeof message === 'string' ? message : `This breaks the rule "${name}".`,
          holds: (value: unknown) => instance.validate(value, args) === true,
        };
      }),
    );
    // Only the first broken constraint is reported. Check the type first: a list given for a text is not "too long".
    const isType = ({ code }: { code: string }): number => Number(code === 'isString' || code === 'isInt');
    constraints.sort((a, b) => isType(b) - isType(a));
    byName.set(property, { ...field, constraints });
  }
  return { byName, required: [...byName].filter(([, rule]) => rule.required) };
}
