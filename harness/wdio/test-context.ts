import { compileRoute } from '../../server/match/route.js';
import { checkPresent } from '../devices/attach.js';
import type { Device } from '../devices/device.js';
import { describeFinding, describeRequest, describeRequests } from '../report/text.js';
import { NotIdleError, Session } from '../session/session.js';
import { findFindings, levelOf, type Allowance, type Finding, type FindingSettings } from '../trace/findings.js';
import type { Timeline } from '../trace/types.js';
import { failureOf, type Failure } from './failure.js';
import { checkFindingSettings, type BackcourtOptions } from './options.js';

/** What a worker's specs reach through `app`, `backend` and `clock`: its session, and the settings of the test in progress. */
export class TestContext {
  #title = '';
  #allowed: Allowance[] = [];

  private constructor(
    readonly browser: WebdriverIO.Browser,
    readonly session: Session,
    readonly options: BackcourtOptions,
  ) {
    session.crashIsFatal = () => {
      const settings = this.findingSettings;
      const allowed = settings.allow?.some(({ rule, test = '' }) => rule === 'crash' && this.#title.includes(test));
      return !allowed && levelOf('crash', settings) === 'fail';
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

  get findingSettings(): FindingSettings {
    const { findings = {} } = this.options;
    return { ...findings, allow: [...(findings.allow ?? []), ...this.#allowed] };
  }

  async beginTest(title: string): Promise<void> {
    this.#title = title;
    this.#allowed = [];
    if ((this.options.reset ?? 'test') !== 'test') return this.session.beginTest();
    await this.session.reset().catch(async (lost: unknown) => {
      // The device went with an earlier test. A new WebDriver session gets a new one, so the other tests still count.
      await checkPresent(this.session.device)
        .then(() => this.browser.reloadSession())
        .catch(() => Promise.reject(lost as Error));
      await this.session.attach();
      await this.session.reset();
    });
  }

  allow(allowance: Allowance): void {
    checkFindingSettings({ allow: [allowance] });
    this.#allowed.push(allowance);
  }

  findings(timeline: Timeline): Finding[] {
    return findFindings(timeline, this.findingSettings, compileRoute, this.#title);
  }

  /** The timeline once the app is idle. */
  async settledTimeline(): Promise<Timeline> {
    await this.explained(this.session.idle());
    return this.session.timeline();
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

  /** Runs the rules at the end of a test. Prints the findings that warn, and returns a failure for the others. */
  judge(timeline: Timeline): Failure | undefined {
    const findings = this.findings(timeline);
    for (const finding of findings.filter(({ level }) => level === 'warn')) {
      console.warn(`Warning in "${this.#title}":\n${describeFinding(finding)}`);
    }
    const failing = findings.filter(({ level }) => level === 'fail');
    if (!failing[0]) return undefined;
    const error = new Error(failing.map((finding) => describeFinding(finding, timeline)).join('\n\n'));
    const summary = `[${failing[0].rule}] ${failing[0].message}`;
    return Object.assign(error, { explanation: { summary, requests: [], byFindings: true } });
  }
}
