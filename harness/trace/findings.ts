import type { Exchange } from '../../common/exchange/exchange.js';
import type { Client } from './clients.js';
import { authLoop, refreshDeadlock } from './rules/authentication.js';
import { endlessRetry, noBackOff } from './rules/back-off.js';
import { bodyLeaked, gzipNotDecoded } from './rules/bodies.js';
import { clientPerCall } from './rules/connections.js';
import { contractBreach, stubDrift } from './rules/contract.js';
import { interceptorCrash } from './rules/interceptors.js';
import { minifiedModel } from './rules/minified-model.js';
import { applyRule } from './rules/needs.js';
import { offlineCacheMiss } from './rules/offline.js';
import { charsetMismatch, emptyBodyParseError } from './rules/parsing.js';
import { reconnectLoop } from './rules/reconnects.js';
import { mainThreadWait, neverFinished, poolThrash } from './rules/resources.js';
import { retryBurst } from './rules/retries.js';
import type { Evidence, Gap, Need, Rule, RuleContext, Thresholds } from './rules/rule.js';
import { appExit, crash, neverArrived, stubError, unmatched } from './rules/setup.js';
import { cacheAcrossUsers } from './rules/shared-cache.js';
import { refreshStorm, refreshTokenReused } from './rules/tokens.js';
import { bodyDropped, silentResend, writeFromCache, writeRetried } from './rules/writes.js';
import type { Target } from './target.js';
import type { Timeline, TimelineRequest } from './types.js';

const table = {
  crash,
  'app-exit': appExit,
  unmatched,
  'stub-error': stubError,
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
  'refresh-deadlock': refreshDeadlock,
  'auth-loop': authLoop,
  'body-leaked': bodyLeaked,
  'interceptor-crash': interceptorCrash,
  'client-per-call': clientPerCall,
  'gzip-not-decoded': gzipNotDecoded,
  'offline-cache-miss': offlineCacheMiss,
  'minified-model': minifiedModel,
  'endless-retry': endlessRetry,
  'no-back-off': noBackOff,
  'reconnect-loop': reconnectLoop,
  'contract-breach': contractBreach,
  'stub-drift': stubDrift,
} satisfies Record<string, Rule>;

export type RuleName = keyof typeof table;
const rules: Record<RuleName, Rule> = table;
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

/** The settings, with what the audit knows besides. */
export type Judging = FindingSettings & Pick<RuleContext, 'undisturbed'>;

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

/** A rule that lacked the evidence to say that all is well. */
export interface NotJudged {
  rule: RuleName;
  /** The `number` of each request that it could not judge. */
  requests: number[];
  why: string;
}

/** Route syntax belongs to the server, and is passed in so that this folder stays free of its code. */
export type RouteCompiler = (route: string) => (request: { method: string; url: string }) => boolean;

const defaultThresholds: Thresholds = {
  minRetryGapMs: 100,
  refreshWindowMs: 1000,
  poolThrashRequests: 5,
  idempotencyHeaders: ['Idempotency-Key', 'X-Idempotency-Key', 'Repeatability-Request-ID'],
};
const failsByDefault: RuleName[] = ['crash', 'app-exit', 'unmatched', 'stub-error', 'never-arrived'];

export function levelOf(rule: RuleName, settings: FindingSettings): Level {
  return settings.rules?.[rule] ?? (failsByDefault.includes(rule) ? 'fail' : 'warn');
}

export const needOf = (rule: RuleName): Need => rules[rule].needs;
/** Undefined for a rule that is for every client. */
export const clientsOf = (rule: RuleName): Client[] | undefined => rules[rule].clients;

function adviceFor({ fix }: Rule, request: TimelineRequest | undefined): string {
  return typeof fix === 'string' ? fix : ((request?.client && fix[request.client]) ?? fix.any);
}

const grantOf = ({ request }: Exchange): string | undefined =>
  /grant_type["=:\s]+(\w+)/.exec(request.body.toString())?.[1];

export function ruleContext({ exchanges }: Timeline, settings: Judging, compile: RouteCompiler): RuleContext {
  const fits = settings.refreshRoute === undefined ? undefined : compile(settings.refreshRoute);
  const usesIssuer = exchanges.some(({ token }) => token);
  // An OAuth endpoint serves sign-in and refresh on one route, and the grant tells them apart.
  const isRefresh = (exchange: Exchange): boolean =>
    exchange.token?.action === 'refresh' ||
    (fits
      ? fits(exchange.request) && (grantOf(exchange) ?? 'refresh_token') === 'refresh_token'
      : !usesIssuer && grantOf(exchange) === 'refresh_token');
  const stated = Object.entries(settings).filter(([, value]) => value !== undefined);
  const knowsRefreshes = !!fits || usesIssuer || exchanges.some(isRefresh);
  const isRefreshRoute = (target: Target): boolean => !!fits && URL.canParse(target.url) && fits(target);
  return { ...defaultThresholds, ...Object.fromEntries(stated), isRefresh, isRefreshRoute, knowsRefreshes };
}

/** Whether the settings accept what a rule finds, or cannot judge, about a request. */
function allowanceTest(
  rule: RuleName,
  { allow = [] }: FindingSettings,
  compile: RouteCompiler,
  test: string,
): (request: TimelineRequest | undefined, sent?: Target) => boolean {
  const places = allow
    .filter((allowance) => allowance.rule === rule && test.includes(allowance.test ?? ''))
    .map(({ host, route }) => ({ host: host?.toLowerCase(), fits: route === undefined ? undefined : compile(route) }));
  const isAllowed = (target: Target | undefined): boolean => {
    const url = target && URL.canParse(target.url) ? new URL(target.url) : undefined;
    return places.some(
      ({ host, fits }) => (host === undefined || url?.hostname === host) && (!fits || (!!target && fits(target))),
    );
  };
  // An allowance may name what the app asked for, or what the server got after a redirect or an interceptor.
  return (request, sent) => isAllowed(request) || isAllowed(sent ?? request?.arrivals.at(-1)?.request ?? request);
}

function findingOf(rule: RuleName, { text, requests, isMild }: Evidence, settings: FindingSettings): Finding {
  const fails = levelOf(rule, settings) === 'fail' && (!isMild || !!settings.rules?.[rule]);
  return {
    rule,
    level: fails ? 'fail' : 'warn',
    message: text,
    harm: rules[rule].harm,
    fix: adviceFor(rules[rule], requests[0]),
    requests: requests.map(({ number }) => number),
  };
}

function notJudgedOf(rule: RuleName, gaps: Gap[]): NotJudged {
  const requests = [...new Set(gaps.map(({ request }) => request.number))].sort((a, b) => a - b);
  return { rule, requests, why: [...new Set(gaps.map(({ why }) => why))].join('; ') };
}

/** Leaves out the rules that are off, and the requests on which a finding is allowed. */
export function runRules(
  timeline: Timeline,
  settings: Judging,
  compile: RouteCompiler,
  test = '',
): { findings: Finding[]; notJudged: NotJudged[] } {
  const context = ruleContext(timeline, settings, compile);
  const results = ruleNames
    .filter((rule) => levelOf(rule, settings) !== 'off')
    .map((rule) => {
      const isAllowed = allowanceTest(rule, settings, compile, test);
      const { found, gaps } = applyRule(rules[rule], timeline, context);
      return {
        rule,
        found: found.filter(({ requests, sent }) => !isAllowed(requests[0], sent)),
        gaps: gaps.filter(({ request }) => !isAllowed(request)),
      };
    });
  return {
    findings: results.flatMap(({ rule, found }) => found.map((evidence) => findingOf(rule, evidence, settings))),
    notJudged: results.filter(({ gaps }) => gaps.length > 0).map(({ rule, gaps }) => notJudgedOf(rule, gaps)),
  };
}

export const findFindings = (...given: Parameters<typeof runRules>): Finding[] => runRules(...given).findings;
