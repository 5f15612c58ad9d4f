import { call } from '../../../server/dashboard/browser/api.js';
import { report } from '../../../server/dashboard/browser/status.js';
import type { ClaimRequest, Offer } from '../protocol.js';
import { inTurn } from './actions.js';

export function addClaim(claim: ClaimRequest | undefined): void {
  if (!claim) return report(Promise.reject(new Error('There is no view there to make a claim about.')));
  report(inTurn(() => call<Offer>('POST', '/open/claims', claim)).then(({ label }) => `Claimed: ${label}.`));
}
