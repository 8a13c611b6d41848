import type { z } from 'zod';
import { type Problem, Refusal, type Reply } from '../kit/index.js';

/** OPL's error codes, each with its HTTP status. */
const ERRORS = {
  [-1]: [422, 'Błąd funkcjonalny'],
  1: [500, 'Błąd wewnętrzny'],
  21: [400, 'Żądanie bez treści'],
  22: [400, 'Nieczytelne żądanie'],
  23: [400, 'Brakuje pola'],
  24: [400, 'Błędna wartość pola'],
  25: [400, 'Brakuje nagłówka'],
  26: [400, 'Błędna wartość nagłówka'],
  27: [400, 'Brakuje parametru'],
  28: [400, 'Błędna wartość parametru'],
  40: [401, 'Brak danych logowania'],
  41: [401, 'Błędne dane logowania'],
  42: [401, 'Dostęp wygasł'],
  50: [403, 'Brak dostępu'],
  60: [404, 'Nie znaleziono'],
  61: [405, 'Metoda niedozwolona'],
  62: [406, 'Nieobsługiwany format odpowiedzi'],
  70: [422, 'Łącze nie jest łączem FTTH'],
  71: [422, 'Na łączu trwa zamówienie'],
} as const;

type Code = keyof typeof ERRORS;

interface Detail {
  code: Code;
  message: string;
}

/** An ErrorRepresentation. `details` lists this fault and any others. */
function errorReply(code: Code, message: string, others: Detail[] = []): Reply {
  const [status, reason] = ERRORS[code];
  const details = [{ code, message }, ...others.map((other) => ({ code: other.code, message: other.message }))];
  return { status, body: { code, reason, message, details } };
}

export function refusal(code: Code, message: string, others?: Detail[]): Refusal {
  return new Refusal(errorReply(code, message, others));
}

const PROBLEMS: Record<Problem, [code: Code, status?: number]> = {
  missingCredentials: [40],
  invalidCredentials: [41],
  expiredCredentials: [42],
  forbidden: [50],
  missingBody: [21],
  malformedBody: [22],
  bodyTooLarge: [22],
  unsupportedMediaType: [26],
  invalidField: [24],
  notFound: [60],
  methodNotAllowed: [61],
  internal: [1],
  // OPL documents neither status, so they carry its general code.
  throttled: [1, 429],
  unavailable: [1, 503],
};

export function problem(name: Problem, detail: string): Reply {
  const [code, status] = PROBLEMS[name];
  const reply = errorReply(code, detail);
  return { ...reply, status: status ?? reply.status };
}

function valueAt(body: unknown, path: PropertyKey[]): unknown {
  return path.reduce<unknown>((value, key) => {
    // A lone note is read as a list of one.
    if (key === 0 && !Array.isArray(value)) return value;
    return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
  }, body);
}

function detailOf(issue: z.core.$ZodIssue, body: unknown): Detail {
  const field = issue.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  const name = field.slice(1) || 'body';
  return valueAt(body, issue.path) === undefined
    ? { code: 23, message: `${name} is required` }
    : { code: 24, message: `${name}: ${issue.message}` };
}

/** Reads a body by its table: 23 for a missing field, 24 for a wrong one. */
export function read<T>(schema: z.ZodType<T>, body: unknown): T {
  const result = schema.safeParse(body);
  if (result.success) return result.data;
  const [first, ...others] = result.error.issues.map((issue) => detailOf(issue, body));
  throw refusal(first?.code ?? 24, first?.message ?? 'body is not valid', others);
}
