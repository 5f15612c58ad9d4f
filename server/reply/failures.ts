import type { Reply } from '../model/types.js';

/** The usual ways for a request to go wrong. The dashboard offers them all, and the audit builds its faults on them. */
export const failures = {
  '500 error': { status: 500 },
  '503 unavailable': { status: 503 },
  '429 too many requests': { status: 429, headers: { 'Retry-After': 5 } },
  '401 unauthorized': { status: 401, headers: { 'WWW-Authenticate': 'Bearer error="invalid_token"' } },
  'slow by 3 s': { delayMs: 3000 },
  'no answer': { fault: 'stall' },
  'connection reset': { fault: 'reset' },
  'connection closed': { fault: 'close' },
  'cut body': { fault: 'truncate' },
  'junk, not HTTP': { fault: 'junk' },
} satisfies Record<string, Reply>;
