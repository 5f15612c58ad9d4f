import { DateTime } from 'luxon';

export interface DateOptions {
  offset?: unknown;
  format?: unknown;
  timezone?: unknown;
  locale?: unknown;
}

const pad = (value: number, width: number): string => String(value).padStart(width, '0');
const numeric = (read: (time: DateTime) => number) => (time: DateTime, width: number) => pad(read(time), width);
const year = (read: (time: DateTime) => number) => (time: DateTime, width: number) =>
  pad(width === 2 ? read(time) % 100 : read(time), width);
const month = (time: DateTime, width: number): string => time.toFormat('M'.repeat(Math.min(width, 4)));

/** The letters of Java's SimpleDateFormat. */
const letters: Record<string, (time: DateTime, width: number) => string> = {
  G: (time) => time.toFormat('G'),
  y: year((time) => time.year),
  Y: year((time) => time.localWeekYear),
  M: month,
  L: month,
  w: numeric((time) => time.localWeekNumber),
  D: numeric((time) => time.ordinal),
  d: numeric((time) => time.day),
  E: (time, width) => time.toFormat(width < 4 ? 'EEE' : 'EEEE'),
  u: numeric((time) => time.weekday),
  a: (time) => time.toFormat('a'),
  H: numeric((time) => time.hour),
  k: numeric((time) => time.hour || 24),
  K: numeric((time) => time.hour % 12),
  h: numeric((time) => time.hour % 12 || 12),
  m: numeric((time) => time.minute),
  s: numeric((time) => time.second),
  S: numeric((time) => time.millisecond),
  z: (time, width) => time.toFormat(width < 4 ? 'ZZZZ' : 'ZZZZZ'),
  Z: (time) => time.toFormat('ZZZ'),
  X: (time, width) => (time.offset === 0 ? 'Z' : time.toFormat(width < 3 ? 'ZZZ' : 'ZZ').slice(0, width === 1 ? 3 : 6)),
};

function formatJava(time: DateTime, pattern: string, zoneName: string | undefined): string {
  return pattern.replace(/'((?:[^']|'')*)'|([A-Za-z])\2*/g, (run, literal?: string, letter?: string) => {
    if (letter === undefined) return literal?.replaceAll("''", "'") || "'";
    if (letter === 'z' && zoneName === 'GMT') return run.length < 4 ? 'GMT' : 'Greenwich Mean Time';
    const print = letters[letter];
    if (!print) throw new Error(`The letter "${letter}" of the date format "${pattern}" is not supported.`);
    return print(time, run.length);
  });
}

function shifted(time: DateTime, offset: string): DateTime {
  const [, amount, unit = ''] = /^([+-]?\d+) (seconds|minutes|hours|days|weeks|months|years)$/i.exec(offset) ?? [];
  if (amount === undefined) throw new Error(`The offset "${offset}" is not understood. Write it as "-3 days".`);
  return time.plus({ [unit.toLowerCase()]: Number(amount) });
}

const optionalText = (value: unknown): string | undefined => (value ? `${value as string}` : undefined);

/** A date that prints as its options say, and can still be handed to another helper. */
export class RenderedDate extends Date {
  readonly #text: string;

  constructor(epochMs: number, options: DateOptions = {}) {
    const [offset, format, zone] = [options.offset, options.format, options.timezone].map(optionalText);
    const start = DateTime.fromMillis(epochMs, { zone: 'utc' });
    const locale = optionalText(options.locale)?.replace('_POSIX', '').replaceAll('_', '-') ?? 'en-US';
    const time = (offset ? shifted(start, offset) : start)
      .setZone(zone?.replace(/^GMT(?=[+-])/, 'UTC') ?? (format ? 'system' : 'utc'))
      .setLocale(locale);
    if (!time.isValid)
      throw new Error(`The date cannot be worked out: ${time.invalidExplanation ?? 'it is not valid'}.`);
    super(time.toMillis());
    if (format === 'epoch' || format === 'unix') this.#text = time.toFormat(format === 'epoch' ? 'x' : 'X');
    else this.#text = formatJava(time, format ?? "yyyy-MM-dd'T'HH:mm:ssXXX", zone);
  }

  override toString(): string {
    return this.#text;
  }
}

export function parseDate(text: string, format: string | undefined): RenderedDate {
  if (format === 'unix' || format === 'epoch') return new RenderedDate(Number(text) * (format === 'unix' ? 1000 : 1));
  const zones = (run: string): string => (run.startsWith("'") ? run : run === 'XXX' ? 'ZZ' : 'ZZZ');
  const times = format
    ? [DateTime.fromFormat(text, format.replace(/'[^']*'|X+|Z+/g, zones), { locale: 'en-US' })]
    : [DateTime.fromISO(text, { zone: 'utc' }), DateTime.fromHTTP(text)];
  const time = times.find(({ isValid }) => isValid);
  if (!time) throw new Error(`parseDate cannot read "${text}".`);
  return new RenderedDate(time.toMillis());
}
