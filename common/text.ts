import { unitMs } from './units.js';

export const number = (value: number): string => value.toLocaleString('en-US');

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${number(count)} ${count === 1 ? noun : nouns}`;
}

const units = [
  ['h', unitMs.hours],
  ['min', unitMs.minutes],
  ['s', unitMs.seconds],
] as const;

/** In the largest unit that it fills twice or exactly, to a tenth. */
export function duration(ms: number): string {
  const [unit, sizeMs] = units.find(([, size]) => ms >= 2 * size || ms === size) ?? ['ms', 1];
  return `${number(sizeMs === 1 ? Math.round(ms) : Math.round((10 * ms) / sizeMs) / 10)} ${unit}`;
}

/** An app, a reply or a file chooses much of what is printed, and must not be able to steer the terminal with it. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
