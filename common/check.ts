import { InputError } from './errors.js';
import { flawOf, type Flaw, type Shape } from './shape.js';
import { show } from './show.js';
import { unknownWord } from './spelling.js';

/**
 * Returns a value from code if it has the shape, and otherwise throws an InputError that starts with `what`.
 * Nothing is converted, and an optional field that is `undefined` counts as left out.
 */
export function check<T>(what: string, shape: Shape<T>, value: unknown): T {
  const flaw = flawOf(shape, value);
  if (flaw) throw new InputError(explain(what, flaw));
  return value as T;
}

/** The wording for a wrong value, whether it came from code or from a file. */
export const mustBe = (subject: string, wanted: string, value: unknown): string =>
  `${subject} must be ${wanted}, not ${show(value)}.`;

function explain(what: string, { path, value, wanted, words, part }: Flaw): string {
  const keys = path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i > 0 ? `.${key}` : key)).join('');
  if (words && part === 'key')
    return unknownWord(`${what}${keys && `, in "${keys}"`}: The field`, String(value), words);
  if (words && typeof value === 'string') return unknownWord(keys ? `${what}: The ${keys}` : what, value, words);
  const subject = keys ? `${what}: "${keys}"` : what;
  return value === undefined ? `${subject} is missing. Give ${wanted}.` : mustBe(subject, wanted, value);
}
