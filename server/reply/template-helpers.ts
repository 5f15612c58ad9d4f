import { InputError } from '../../common/errors.js';
import type { Clock } from '../model/clock.js';
import { plainNumbers, stringifyJson } from '../model/json.js';
import { isNumber, numberOf } from '../model/number.js';
import type { Random } from '../model/random.js';
import { httpDate } from './caching.js';

/** A Handlebars helper: its last argument is Handlebars's options object. */
export type TemplateHelper = (...args: never[]) => unknown;

interface Options {
  hash: Record<string, unknown>;
}

/** For helpers that reckon with numbers, or ask whether one is zero: they get `1.50` as a double. */
export function onPlainNumbers(helpers: Record<string, TemplateHelper>): Record<string, TemplateHelper> {
  const adapt = (helper: TemplateHelper) =>
    function (this: unknown, ...args: unknown[]): unknown {
      const options = args.pop() as Options;
      return Reflect.apply(helper, this, [...args.map(plainNumbers), { ...options, hash: plainNumbers(options.hash) }]);
    };
  return Object.fromEntries(Object.entries(helpers).map(([name, helper]) => [name, adapt(helper)]));
}

const timeFormats = new Map<unknown, (epochMs: number) => string | number>([
  ['iso', (epochMs) => new Date(epochMs).toISOString()],
  ['date', (epochMs) => new Date(epochMs).toISOString().slice(0, 10)],
  ['http', httpDate],
  ['epoch', (epochMs) => epochMs],
  ['unix', (epochMs) => Math.floor(epochMs / 1000)],
]);

export function builtInHelpers(clock: Clock, random: Random): Record<string, TemplateHelper> {
  return {
    now({ hash: { format = 'iso', offsetSeconds = 0 } }: Options) {
      const print = timeFormats.get(format);
      if (!print) throw new InputError(`now takes the formats ${[...timeFormats.keys()].join(', ')}.`);
      return print(clock.now() + Number(offsetSeconds) * 1000);
    },
    uuid: () => random.uuid(),
    randomInt: ({ hash: { min = 0, max = 1_000_000 } }: Options) => random.integer(Number(min), Number(max)),
    pick: (...choices: unknown[]) => choices[random.integer(0, choices.length - 2)],
    default: (value: unknown, otherwise: unknown) => value ?? otherwise,
    number: (value: unknown) => (typeof value === 'string' ? numberOf(value) : isNumber(value) ? value : Number(value)),
    json: (value: unknown) => stringifyJson(value ?? null),
  };
}
