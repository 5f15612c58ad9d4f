// The HTTP clients that the probe follows, and what it can tell of their calls.

export const clientNames = { volley: 'Volley', okhttp: 'OkHttp', urlconnection: 'HttpURLConnection' } as const;
export type Client = keyof typeof clientNames;

/**
 * A kind of evidence from inside a client. `parsing` is what the app's parser made of a reply, `threads` is the thread
 * that its listener ran on, `waits` is a thread blocking for a result, and `bodies` is when the app is done with a body.
 */
export type Detail =
  'attempts' | 'cache' | 'parsing' | 'buffers' | 'waits' | 'threads' | 'queueing' | 'cancelling' | 'bodies';

/** What a `request` event that lists nothing stands for. */
export const volleyDetails: Detail[] = [
  'attempts',
  'cache',
  'parsing',
  'buffers',
  'waits',
  'threads',
  'queueing',
  'cancelling',
];
