import { z } from 'zod';
import { Refusal, type Reply } from './http.js';

export interface FieldError {
  /** Such as `productOrderItem[0].action`; `body` for the whole. */
  path: string;
  missing: boolean;
  /** Names the path. */
  message: string;
}

/** Text that is not empty. */
export function text(maxLength = Infinity): z.ZodString {
  return z.string().min(1).max(maxLength);
}

/** Reads `value` by `schema`, or refuses the request with the provider's reply for the first field at fault. */
export function readFields<Fields>(
  schema: z.ZodType<Fields>,
  value: unknown,
  refuse: (error: FieldError) => Reply,
): Fields {
  const read = schema.safeParse(value, { reportInput: true });
  if (read.success) return read.data;
  const [issue] = read.error.issues;
  const path = z.core.toDotPath(issue?.path ?? []) || 'body';
  const missing = issue?.code !== 'custom' && issue?.input === undefined;
  const message = missing ? `${path} is missing` : `${path}: ${issue.message}`;
  throw new Refusal(refuse({ path, missing, message }));
}
