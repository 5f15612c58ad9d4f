const written = Symbol('written');

/**
 * A number that a double would not give back as it was written, such as `1.50` or a 19-digit id. Its text is under a
 * symbol, so that deep equality sees it, and neither a JSONPath nor a template finds a field in it.
 */
export class ExactNumber {
  readonly [written]: string;

  constructor(text: string) {
    this[written] = text;
  }

  /** The double, where that has the same value and only the spelling differs. */
  get plain(): number | ExactNumber {
    const double = Number(this);
    return Number.isFinite(double) && !mayBeRounded(double) && compareNumbers(double, this) === 0 ? double : this;
  }

  toString(): string {
    return this[written];
  }

  /** For a writer other than `stringifyJson`, which can keep the digits only in quotes. */
  toJSON(): number | string {
    return this.plain === this ? this[written] : Number(this);
  }

  get [Symbol.toStringTag](): string {
    return 'ExactNumber';
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this[written];
  }
}

export type JsonNumber = number | ExactNumber;

export const isNumber = (value: unknown): value is JsonNumber =>
  typeof value === 'number' || value instanceof ExactNumber;

export const jsonNumber = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/;
const onlyJsonNumber = new RegExp(`^${jsonNumber.source}$`);

export const isJsonNumber = (text: string): boolean => onlyJsonNumber.test(text);

/** A whole number this long shares its double with its neighbours. */
export const mayBeRounded = (value: unknown): boolean =>
  Number.isInteger(value) && !Number.isSafeInteger(value) && Math.abs(value as number) < 1e21;

export const fitsDouble = (text: string): boolean => String(Number(text)) === text && !mayBeRounded(Number(text));

/** The number that prints as this text. Text that JSON would not take is read as JavaScript reads it. */
export const numberOf = (text: string): JsonNumber =>
  fitsDouble(text) || !isJsonNumber(text) ? Number(text) : new ExactNumber(text);

/** Negative, zero or positive, by every digit. */
export function compareNumbers(left: JsonNumber, right: JsonNumber): number {
  if (Number(left) !== Number(right)) return Number(left) - Number(right);
  const [a, b] = [scientific(left), scientific(right)];
  const order = a.exponent - b.exponent || Number(a.digits > b.digits) - Number(a.digits < b.digits);
  return a.sign - b.sign || a.sign * order;
}

function scientific(number: JsonNumber): { sign: number; digits: string; exponent: number } {
  const [, minus, whole = '', fraction = '', power = 0] = /\+?(-?)(\d*)\.?(\d*)(?:e(.*))?/i.exec(String(number)) ?? [];
  const found = /[1-9](?:\d*[1-9])?/.exec(whole + fraction);
  if (!found) return { sign: 0, digits: '', exponent: 0 };
  return { sign: minus ? -1 : 1, digits: found[0], exponent: whole.length - found.index + Number(power) };
}
