// What a baseline speaks of. A later release looks for more, and that alone must not fail an audit that passed.
import { clientNames } from '../../trace/clients.js';
import { needOf, ruleNames } from '../../trace/findings.js';
import { needsClient } from '../../trace/rules/needs.js';
import { faultNames } from './faults.js';
import type { AuditFinding } from './verdict.js';

type Lists = Record<'faults' | 'rules' | 'clients', string[]>;

export interface Coverage extends Lists {
  /** Whether time was run on after each journey. */
  late?: boolean;
}

export const fullCoverage: Coverage = {
  faults: faultNames,
  rules: [...ruleNames, 'spinner-stays'],
  clients: Object.keys(clientNames),
  late: true,
};

/** Of a baseline that does not say, as those of the first release do not. Never add to it. */
export const firstCoverage: Coverage = {
  faults: `timeout close reset cut-body 401 429 500 503 204 bad-json missing-fields html
    offline-cold offline-warm`.split(/\s+/),
  rules: `crash app-exit unmatched stub-error never-arrived write-retried silent-resend write-from-cache body-dropped
    retry-burst refresh-storm refresh-token-reused cache-across-users empty-body-parse-error charset-mismatch
    pool-thrash main-thread-wait never-finished spinner-stays`.split(/\s+/),
  clients: ['volley'],
};

/** Whether an audit with this coverage could have made the finding. */
export function isCovered(coverage: Coverage, { rule, client, seenUnder, late }: AuditFinding): boolean {
  const { faults, rules, clients } = coverage;
  const isFromInside = rule !== 'spinner-stays' && client !== null && needsClient(needOf(rule));
  return (
    rules.includes(rule) &&
    (!late || !!coverage.late) &&
    (!isFromInside || clients.includes(client)) &&
    (seenUnder.length === 0 || seenUnder.some(({ fault }) => faults.includes(String(fault))))
  );
}

export function widened(old: Coverage, more: Coverage): Coverage {
  const both = (list: keyof Lists): string[] => [...new Set([...old[list], ...more[list]])];
  return { faults: both('faults'), rules: both('rules'), clients: both('clients'), late: old.late || more.late };
}
