import type { StreamFacts } from '../exchange/stream.js';

/** What a colour means. Each is a class in the stylesheet. */
export type Tone = 'good' | 'info' | 'warn' | 'bad' | 'special' | 'plain';

export const statusTone = (status: number): Tone =>
  status >= 500 ? 'bad' : status >= 400 ? 'warn' : status >= 300 ? 'info' : 'good';

/** How a stream stands, in a word. */
export function streamLabel({ stalledAt, end }: StreamFacts): { tone: Tone; text: string } {
  if (!end) return stalledAt === undefined ? { tone: 'info', text: 'open' } : { tone: 'warn', text: 'stalled' };
  if (end.how === 'close') return { tone: 'plain', text: 'closed' };
  if (end.how === 'reset') return { tone: 'plain', text: 'reset' };
  return {
    tone: end.by === 'app' && end.how === 'drop' ? 'plain' : 'bad',
    text: end.how === 'drop' ? 'dropped' : 'too large',
  };
}
