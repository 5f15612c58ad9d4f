import { EnvironmentError, InputError } from '../../common/errors.js';
import type { Exchange } from '../../server/index.js';
import { compileRoute } from '../../server/match/route.js';
import { checkPresent } from '../devices/attach.js';
import type { Device } from '../devices/device.js';
import { describeFinding, describeRequest, describeRequests } from '../report/text.js';
import { NotIdleError, Session } from '../session/session.js';
import {
  findFindings,
  levelOf,
  runRules,
  type Allowance,
  type Finding,
  type FindingSettings,
  type NotJudged,
} from '../trace/findings.js';
import { buildTimeline } from '../trace/timeline.js';
import type { Timeline } from '../trace/types.js';
import { failureOf, type Failure } from './failure.js';
import { checkPlaces } from './finding-settings.js';
import { defaultLookAheadMs, LookAhead } from './look-ahead.js';
import type { Statement } from './matchers/statement.js';
import type { BackcourtOptions } from './options.js';
import { Screens } from './screens.js';
import { StandingClaims } from './standing-claims.js';

/** What a worker's specs reach through `app`, `backend` and `clock`: its session, and the settings of the test in progress. */
export class TestContext {
  readonly claims = new StandingClaims();
  readonly screens: Screens;
  /** Set from when the timeline goes on past the end of its test. */
  ahead?: LookAhead;
  /** While a person has the app, a crash must not end the test under their hands. */
  pauses = 0;
  #hasToldOfNoTimers = false;
  #title = '';
  #allowed: Allowance[] = [];
  /** Whether the latest timeline is a hook's, and whether the reset after one ended the app that it had launched. */
  #isInHook = false;
  #lostHooksApp = false;
  /** A timeline is judged after its test and again after each hook. */
  #warnings = new Set<string>();

  private constructor(
    readonly browser: WebdriverIO.Browser,
    readonly session: Session,
    readonly options: BackcourtOptions,
  ) {
    this.screens = new Screens(session, options.stepScreens);
    session.crashIsFatal = () => {
      const settings = this.findingSettings;
      const allowed = settings.allow?.some(({ rule, test = '' }) => rule === 'crash' && this.#title.includes(test));
      return this.pauses === 0 && !allowed && levelOf('crash', settings) === 'fail';
    };
  }

  static async open(browser: WebdriverIO.Browser, device: Device, options: BackcourtOptions): Promise<TestContext> {
    const session = await Session.open(browser, device, options);
    try {
      if (options.reset === 'file' || options.reset === 'none')
        await session.reset({ keepData: options.reset === 'none' });
    } catch (error) {
      await session.close();
      throw error;
    }
    return new TestContext(browser, session, options);
  }

  get resetsEachTest(): boolean {
    return (this.options.reset ?? 'test') === 'test';
  }

  get findingSettings(): FindingSettings {
    const { findings = {} } = this.options;
    return { ...findings, allow: [...(findings.allow ?? []), ...this.#allowed] };
  }

  async beginTest(title: string): Promise<void> {
    const wasInHook = this.#isInHook;
    this.#forgetTest(title);
    if (!this.resetsEachTest) return this.#beginTimeline();
    this.#lostHooksApp = wasInHook && this.session.timeline().steps.some(({ type }) => type === 'launch');
    await this.session.reset().catch(async (lost: unknown) => {
      // The device went with an earlier test. A new WebDriver session gets a new one, so the other tests still count.
      await checkPresent(this.session.device)
        .then(() => this.browser.reloadSession())
        .catch(() => Promise.reject(lost as Error));
      await this.session.reset();
    });
    await this.screens.beginTest();
  }

  /** A timeline of its own for a `before` or `after` hook. @param afresh gives it a start like a test's. */
  async beginHook(title: string, afresh: boolean): Promise<void> {
    await (afresh ? this.beginTest(title) : this.#beginTimeline());
    this.#forgetTest(title);
    this.#isInHook = true;
  }

  async #beginTimeline(): Promise<void> {
    await this.session.beginTest();
    await this.screens.beginTest();
  }

  #forgetTest(title: string): void {
    this.#title = title;
    this.#allowed = [];
    this.#warnings = new Set();
    this.claims.forget();
    this.ahead = undefined;
    this.#isInHook = this.#lostHooksApp = false;
  }

  /** Every negation would hold of an app that is not there. */
  refuseLostApp(): void {
    if (!this.#lostHooksApp) return;
    const { events, exchanges, steps } = this.session.timeline();
    if (events.length + exchanges.length + steps.length > 0) return;
    const wayOut = "Launch it in beforeEach or in the test, or set reset: 'file'";
    throw new InputError(`The app that a before hook launched was reset before this test. ${wayOut}.`);
  }

  allow(allowance: Allowance): void {
    checkPlaces({ allow: [allowance] });
    this.#allowed.push(allowance);
  }

  /** One search gives both. */
  runRules(timeline: Timeline): { findings: Finding[]; notJudged: NotJudged[] } {
    const { findings, notJudged } = runRules(timeline, this.findingSettings, compileRoute, this.#title);
    return { findings: this.ahead?.weigh(findings) ?? findings, notJudged };
  }

  findings(timeline: Timeline): Finding[] {
    return this.runRules(timeline).findings;
  }

  /** The timeline once the app is idle. */
  async settledTimeline(): Promise<Timeline> {
    await this.explained(this.session.settled());
    return this.session.timeline();
  }

  onPass(statement: Statement, timeline: Timeline, owedUntil?: number): void {
    this.claims.add(statement, timeline, owedUntil);
  }

  /** Adds the requests that are still open to a complaint that the app is not idle. */
  async explained(wait: Promise<void>): Promise<void> {
    await wait.catch((error: Error) => {
      if (!(error instanceof NotIdleError)) throw error;
      const open = this.session.timeline().requests.filter(({ outcome }) => outcome === 'pending');
      const evidence = { text: describeRequests(open, describeRequest, 3), requests: open.slice(-3) };
      throw failureOf(error.message, evidence, { cause: error });
    });
  }

  /** Runs the rules at the end of a test or a hook. Prints the findings that warn, and returns a failure for the others. */
  judge(timeline: Timeline): Failure | undefined {
    const findings = this.findings(timeline);
    // The look-ahead gives its own, in short.
    const warned = this.ahead ? [] : findings.filter(({ level }) => level === 'warn');
    for (const text of warned.map((finding) => describeFinding(finding))) {
      if (!this.#warnings.has(text)) console.warn(`Warning in "${this.#title}":\n${text}`);
      this.#warnings.add(text);
    }
    return failureFor(findings, timeline);
  }

  /** Runs the app's timers on, once the test has passed. Prints what warns, and throws what fails. */
  async lookAhead(): Promise<void> {
    const { session } = this;
    const { lookAheadMs = defaultLookAheadMs } = this.options;
    if (lookAheadMs === 0 || this.ahead) return;
    if (!session.runsTimers) return this.#tellOfNoTimers();
    const start = session.timeline();
    const ahead = (this.ahead = new LookAhead(session, start, this.findings(start), this.claims.standingOn(start)));
    const broken = await ahead.run(lookAheadMs);
    if (this.claims.wereEndedByHook) ahead.noteUnjudgedWrite();
    const timeline = session.timeline();
    const findings = this.findings(timeline);
    const lines = ahead.warnings(findings).map((line) => `\n  ${line}`);
    if (lines.length > 0) console.warn(`Warning in "${this.#title}", from looking ahead:${lines.join('')}`);
    const failure = broken ?? failureFor(findings, timeline);
    if (failure) throw failure;
  }

  #tellOfNoTimers(): void {
    if (this.#hasToldOfNoTimers) return;
    this.#hasToldOfNoTimers = true;
    console.warn(
      'There is no look-ahead, since an older backcourt instrumented this APK. Test the APK as it came from the build.',
    );
  }

  /** What the app has done wrong since it was last judged. Ask before the timeline is replaced. A lost device is left for the next test. */
  async lateFailure(): Promise<Failure | undefined> {
    try {
      await this.session.collect();
      const timeline = this.session.timeline();
      // The app need not be idle now.
      const findings = this.findings(timeline).filter(({ rule }) => rule !== 'never-finished');
      if (findings.length > 0) await this.session.checkDevice();
      return this.session.failure.reason instanceof EnvironmentError ? undefined : failureFor(findings, timeline);
    } catch {
      return undefined;
    }
  }

  /** Tells of a request that fails or misses when its timeline has been replaced. */
  onLateAnswer(tell: (title: string, error: Error) => void): void {
    const owners = new WeakMap<Exchange, { title: string; allowed: Allowance[] }>();
    const told = new WeakSet<Exchange>();
    this.session.server.on('exchange', (exchange) => {
      const owner = owners.get(exchange) ?? { title: this.#title, allowed: this.#allowed };
      owners.set(exchange, owner);
      if (!(exchange.error ?? exchange.unmatched) || told.has(exchange)) return;
      told.add(exchange);
      if (owner.allowed === this.#allowed) return;
      const { findings = {} } = this.options;
      const settings = { ...findings, allow: [...(findings.allow ?? []), ...owner.allowed] };
      const timeline = buildTimeline({ startedAt: exchange.receivedAt, events: [], exchanges: [exchange], steps: [] });
      const failure = failureFor(findFindings(timeline, settings, compileRoute, owner.title), timeline);
      if (failure) tell(owner.title, failure);
    });
  }
}

function failureFor(findings: Finding[], timeline: Timeline): Failure | undefined {
  const failing = findings.filter(({ level }) => level === 'fail');
  if (!failing[0]) return undefined;
  const error = new Error(failing.map((finding) => describeFinding(finding, timeline)).join('\n\n'));
  const summary = `[${failing[0].rule}] ${failing[0].message}`;
  return Object.assign(error, { explanation: { summary, requests: [], byFindings: true } });
}
