import { attemptClaims } from './attempts.js';
import { cacheClaims } from './cache.js';
import { findingClaims } from './findings.js';
import { outcomeClaims } from './outcomes.js';
import { poolClaims } from './pool.js';
import { serverClaims, trafficClaims } from './traffic.js';

export const claimsAbout = {
  app: { ...cacheClaims, ...attemptClaims, ...outcomeClaims, ...trafficClaims, ...poolClaims, ...findingClaims },
  backend: serverClaims,
};
