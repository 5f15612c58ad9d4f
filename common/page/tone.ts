/** What a colour means. Each is a class in the stylesheet. */
export type Tone = 'good' | 'info' | 'warn' | 'bad' | 'special' | 'plain';

export const statusTone = (status: number): Tone =>
  status >= 500 ? 'bad' : status >= 400 ? 'warn' : status >= 300 ? 'info' : 'good';
