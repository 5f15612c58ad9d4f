import type { Exchange } from '../../common/exchange/exchange.js';
import { charsetMismatch, emptyBodyParseError } from './rules/parsing.js';
import { mainThreadWait, neverFinished, poolThrash } from './rules/resources.js';
import { retryBurst } from './rules/retries.js';
import type { Rule, RuleContext, Thresholds } from './rules/rule.js';
import { crash, neverArrived, unmatched } from './rules/setup.js';
import { cacheAcrossUsers } from './rules/shared-cache.js';
import { refreshStorm, refreshTokenReused } from './rules/tokens.js';
import { bodyDropped, silentResend, writeFromCache, writeRetried } from './rules/writes.js';
import type { Timeline, TimelineRequest } from './types.js';

const rules = {
  crash,
  unmatched,
  'never-arrived': neverArrived,
  'write-retried': writeRetried,
  'silent-resend': silentResend,
  'write-from-cache': writeFromCache,
  'body-dropped': bodyDropped,
  'retry-burst': retryBurst,
  'refresh-storm': refreshStorm,
  'refresh-token-reused': refreshTokenReused,
  'cache-across-users': cacheAcrossUsers,
  'empty-body-parse-error': emptyBodyParseError,
  'charset-mismatch': charsetMismatch,
  'pool-thrash': poolThrash,
  'main-thread-wait': mainThreadWait,
  'never-finished': neverFinished,
} satisfies Record<string, Rule>;

export type RuleName = keyof typeof rules;
export const ruleNames = Object.keys(rules) as RuleName[];
export type Level = 'off' | 'warn' | 'fail';

/** Accepts a rule's findings where every field given fits. */
export interface Allowance {
  rule: RuleName;
  host?: string;
  route?: string;
  /** Part of the test's full title. */
  test?: string;
}

export interface FindingSettings extends Partial<Thresholds> {
  rules?: Partial<Record<RuleName, Level>>;
  allow?: Allowance[];
  /** The app's refresh call, such as `POST /session/renew`. Not needed with the server's own issuer. */
  refreshRoute?: string;
}

export interface Finding {
  rule: RuleName;
  level: 'warn' | 'fail';
  /** The evidence. */
  message: string;
  harm: string;
  fix: string;
  /** The `number` of each request involved, the one at fault first. */
  requests: number[];
}

/** Route syntax belongs to the server, and is passed in so that this folder stays free of its code. */
export type RouteCompiler = (route: string) => (request: { method: string; url: string }) => boolean;

const defaultThresholds: Thresholds = {
  minRetryGapMs: 100,
  refreshWindowMs: 1000,
  poolThrashRequests: 5,
  idempotencyHeaders: ['Idempotency-Key', 'X-Idempotency-Key', 'Repeatability-Request-ID'],
};
const failsByDefault: RuleName[] = ['crash', 'unmatched', 'never-arrived'];

export function levelOf(rule: RuleName, settings: FindingSettings): Level {
  return settings.rules?.[rule] ?? (failsByDefault.includes(rule) ? 'fail' : 'warn');
}

export function refreshTest({ refreshRoute }: FindingSettings, compile: RouteCompiler): RuleContext['isRefresh'] {
  const fits = refreshRoute === undefined ? undefined : compile(refreshRoute);
  // An OAuth endpoint serves sign-in and refresh on one route, and the grant tells them apart.
  const isOtherGrant = ({ request }: Exchange): boolean =>
    /grant_type["=:\s]+(?!refresh_token)\w/.test(request.body.toString());
  return (exchange) => exchange.token?.action === 'refresh' || (!!fits?.(exchange.request) && !isOtherGrant(exchange));
}

export function findFindings(
  timeline: Timeline,
  settings: FindingSettings,
  compile: RouteCompiler,
  test = '',
): Finding[] {
  const context: RuleContext = { ...defaultThresholds, ...settings, isRefresh: refreshTest(settings, compile) };
  const covers = ({ host, route, test: title }: Allowance, request: TimelineRequest | undefined): boolean =>
    (title === undefined || test.includes(title)) &&
    (host === undefined || (!!request && URL.canParse(request.url) && new URL(request.url).hostname === host)) &&
    (route === undefined || (!!request && compile(route)(request)));

  return ruleNames.flatMap((rule) => {
    const level = levelOf(rule, settings);
    if (level === 'off') return [];
    const { harm, fix } = rules[rule];
    const allowances = (settings.allow ?? []).filter((allowance) => allowance.rule === rule);
    return rules[rule]
      .find(timeline, context)
      .filter(({ requests }) => !allowances.some((allowance) => covers(allowance, requests[0])))
      .map(({ text, requests }) => ({
        rule,
        level,
        message: text,
        harm,
        fix,
        requests: requests.map(({ number }) => number),
      }));
  });
}
