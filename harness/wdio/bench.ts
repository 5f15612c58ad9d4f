import { compileRoute } from '../../server/match/route.js';
import { startServer } from '../../server/index.js';
import type { Device } from '../devices/rig.js';
import { describeFinding, describeRequest, describeRequests } from '../report/text.js';
import { NotIdleError, Session } from '../session/session.js';
import { findFindings, type Allowance, type Finding, type FindingSettings } from '../trace/findings.js';
import type { Timeline } from '../trace/types.js';
import { checkFindingSettings, list, type BackcourtOptions } from './options.js';

/** A test of 10,000 requests must keep its whole journal, or its timeline could not be built. */
const journal = { maxEntries: 200_000, maxBytes: 512 * 1024 * 1024 };

/** What one worker tests with: its server, its session on a device, and the settings of the test in progress. */
export class Bench {
  #title = '';
  #allowed: Allowance[] = [];

  private constructor(
    readonly browser: WebdriverIO.Browser,
    readonly session: Session,
    readonly options: BackcourtOptions,
  ) {
    session.crashIsFatal = () => {
      const { rules, allow = [] } = this.findingSettings;
      const allowed = allow.some(({ rule, test = '' }) => rule === 'crash' && this.#title.includes(test));
      return !allowed && (rules?.crash ?? 'fail') === 'fail';
    };
  }

  static async open(browser: WebdriverIO.Browser, slot: Device, options: BackcourtOptions): Promise<Bench> {
    const server = await startServer({ fixtures: list(options.fixtures), journal });
    try {
      const session = await Session.open(browser, server, slot, options);
      const bench = new Bench(browser, session, options);
      if (options.reset === 'file' || options.reset === 'none')
        await session.reset({ keepData: options.reset === 'none' });
      return bench;
    } catch (error) {
      await server.stop();
      throw error;
    }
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
      if (!(await this.session.isPresent())) throw lost;
      // The device went with an earlier test. A new session gets a new one, so the other tests still count.
      await this.browser.reloadSession().catch(() => Promise.reject(lost as Error));
      await this.session.rewire();
      await this.session.reset();
    });
  }

  allow(allowance: Allowance): void {
    checkFindingSettings({ allow: [allowance] });
    this.#allowed.push(allowance);
  }

  findings(timeline: Timeline, settings = this.findingSettings): Finding[] {
    return findFindings(timeline, settings, compileRoute, this.#title);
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
      throw new Error(`${error.message}\n${describeRequests(open, describeRequest, 3)}`.trim(), { cause: error });
    });
  }

  /** Runs the rules at the end of a test. Returns the text of the findings that fail it, and prints the others. */
  judge(timeline: Timeline): string | undefined {
    const findings = this.findings(timeline);
    for (const finding of findings.filter(({ level }) => level === 'warn')) {
      console.warn(`Warning in "${this.#title}":\n${describeFinding(finding)}`);
    }
    const failing = findings.filter(({ level }) => level === 'fail');
    return failing.length > 0 ? failing.map((finding) => describeFinding(finding, timeline)).join('\n\n') : undefined;
  }

  async close(): Promise<void> {
    await this.session.close();
    await this.session.server.stop();
  }
}
