import type { z } from 'zod';
import { Failure } from './errors.ts';
import { formatNumber } from './format.ts';

const bound = (value: number | bigint): string =>
  Number.isInteger(value) ? formatNumber(Number(value), { decimals: 0 }) : String(value);

/** Zod's own sentences are for programmers. A schema's own message wins over these. */
function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  const unit = issue.origin === 'string' ? ' characters' : issue.origin === 'array' ? ' entries' : '';
  const verb = unit ? 'have' : 'be';
  switch (issue.code) {
    case 'too_big':
      return `must ${verb} ${issue.inclusive === false ? 'less than' : 'at most'} ${bound(issue.maximum)}${unit}`;
    case 'too_small':
      if (unit && issue.minimum === 1) return 'must not be empty';
      return `must ${verb} ${issue.inclusive === false ? 'more than' : 'at least'} ${bound(issue.minimum)}${unit}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map(String).join(', ')}`;
    case 'invalid_type':
      if (issue.input === undefined) return 'is missing';
      return `must be ${issue.expected === 'int' ? 'a whole number' : `a valid ${issue.expected}`}`;
    default:
      return undefined;
  }
}

/** `positions, entry 3, quantity`. */
export function placeOf(path: readonly PropertyKey[]): string {
  const words = (key: string): string =>
    /^[a-z]+[A-Z]\w*$/.test(key) ? key.replace(/[A-Z]/g, ' $&').toLowerCase() : key;
  return path.map((step) => (typeof step === 'number' ? `entry ${step + 1}` : words(String(step)))).join(', ');
}

function sentenceFor({ path, message }: z.core.$ZodIssue): string {
  // The user knows a setting by its own name, not by the object that holds it.
  const place = placeOf(path.length > 1 && path[0] === 'settings' ? path.slice(1) : path) || 'request';
  const text = /^[a-z]/.test(message)
    ? `The value of “${place}” ${message}`
    : `${message.replace(/\.$/, '')} (${place})`;
  return `${text}.`;
}

/** The request with its defaults filled in, or a failure that names the first field that is wrong. */
export function validated<Schema extends z.ZodType>(schema: Schema, request: unknown): z.output<Schema> {
  const parsed = schema.safeParse(request, { error: plainWords });
  if (parsed.success) return parsed.data;
  throw new Failure('invalid-request', parsed.error.issues.slice(0, 1).map(sentenceFor).join(''));
}

export function parseRequest(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new Failure('invalid-request', 'The request is not JSON.');
  }
}
