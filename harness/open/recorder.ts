import { existsSync } from 'node:fs';
import { InputError } from '../../common/errors.js';
import { portablePath } from '../../common/files.js';
import { compileRoute } from '../../server/match/route.js';
import type { Redactor } from '../../server/record/index.js';
import type { Change } from '../../server/page-host.js';
import { literal } from '../journey/source.js';
import { describeNotJudged } from '../report/text.js';
import type { Session } from '../session/session.js';
import { runRules, type Finding, type FindingSettings } from '../trace/findings.js';
import type { Timeline } from '../trace/types.js';
import { launching, planOf, type Subject } from './actions.js';
import { callRow } from './calls.js';
import { requestOffers, viewOffers } from './claims.js';
import { Feed } from './feed.js';
import { LiveApp } from './live-app.js';
import type { Action, ClaimRequest, DeviceState, Offer } from './protocol.js';
import { Recording, type RecordedStep } from './recording.js';
import { SpecFile, type TestCommand } from './spec-file.js';
import { writeSpec, type WrittenSpec } from './spec.js';
import type { Target } from './target.js';

export interface RecorderOptions {
  findings?: FindingSettings;
  launch?: Subject['launch'];
  /** Without it, steps can only be copied. */
  test?: TestCommand;
  stopped?: DeviceState['stopped'];
}

const longSteps: Partial<Record<Action['type'], string>> = {
  restart: 'Starting the app',
  'clear-data': 'Clearing its data and starting the app',
  'run-for': 'Running the clock',
};
const claimPatienceMs = 3000;
const listedCalls = 1000;

/** All that the page can do, and what it is told. */
export class Recorder {
  readonly feed = new Feed();
  readonly #app: LiveApp;
  readonly #subject: Subject;
  readonly #file?: SpecFile;
  #settings = { title: 'works as recorded', keepsPauses: false };
  #findings: Finding[] = [];
  #expectsReload = false;
  /** Fixtures that were saved outside the served folders, which a reset of the server forgets. */
  readonly #unserved: string[] = [];
  /** What the page's rows and findings are of. */
  #judged?: { timeline: Timeline; isIdle: boolean };
  /** The version of the recording that its spec is of. */
  #written = '';
  #learnt = new WeakSet<object>();

  constructor(
    private readonly session: Session,
    private readonly redactor: Redactor,
    private readonly options: RecorderOptions,
  ) {
    this.#app = new LiveApp(session, {
      isWatched: () => this.feed.isWatched,
      onScreen: ({ picture, targets }) => this.feed.publish({ picture, targets }),
      onTrace: () => this.#follow(),
      onTrouble: () => this.#publishState(),
    });
    this.#subject = {
      session,
      redactor,
      screen: this.#app.screen,
      launch: options.launch ?? { given: {}, written: {} },
    };
    this.#file = options.test && new SpecFile(options.test, () => this.#publish());
  }

  /** The spec, if it has more than the launch and is in no file. */
  get unsaved(): string | undefined {
    const { source, steps } = this.#spec();
    const isSaved = this.#file?.view('', source).saved?.isCurrent;
    return steps.length > (this.options.stopped ? 0 : 1) && !isSaved ? source : undefined;
  }

  /** An app that does not start is shown like any other, with the trouble. */
  start(): void {
    this.#publish();
    if (!this.options.stopped) this.act({ type: 'restart' }).catch((error: Error) => console.error(error.message));
    this.#app.start();
  }

  async stop(): Promise<void> {
    await Promise.all([this.#app.stop(), this.#file?.stopCheck()]);
  }

  act(action: Action): Promise<void> {
    return this.#app.act(() => planOf(action, this.#subject), longSteps[action.type]).finally(() => this.#publish());
  }

  change(apply: () => Promise<Change>): Promise<void> {
    return this.#inTurn(async () => {
      await this.#app.settled();
      const before = this.#app.moment();
      const change = await apply();
      this.#app.record({ type: 'change', change }, before);
      if (change.type !== 'fixture') return;
      if (change.served) this.#expectsReload = true;
      else this.#unserved.push(portablePath(change.file));
    });
  }

  /** The spec would meet the new files from its start, which the recorded steps did not. */
  fixturesChanged(): void {
    const isOwn = this.#expectsReload;
    this.#expectsReload = false;
    if (isOwn) return;
    this.#app.recording.hasOldFixtures = true;
    this.#publish();
    void this.#file?.forgetCheck().then(() => this.#publish());
  }

  startOver(): Promise<void> {
    if (this.options.stopped) throw new InputError('A test has stopped here. Resume it, or restart the app.');
    return this.#app.act(async () => {
      await this.session.reset();
      this.#app.recording = new Recording();
      const files = this.#unserved.filter((file) => existsSync(file));
      if (files.length > 0) await this.session.server.load(...files);
      const loads = files.map((file) => `await backend.load(${literal(file)});`);
      return launching(this.#subject, { after: loads });
    }, 'Starting over');
  }

  focusedField(): Promise<Target | undefined> {
    return this.#inTurn(async () => {
      await this.#app.settled();
      return (await this.#app.screen.current()).find(({ field }) => field?.isFocused);
    });
  }

  offers(about: ClaimRequest): Promise<Offer[]> {
    return this.#inTurn(async () => (await this.#offers(about, 0)).map(({ label, source }) => ({ label, source })));
  }

  claim(about: ClaimRequest): Promise<Offer> {
    return this.#inTurn(async () => {
      const offers = await this.#offers(about, claimPatienceMs);
      const offer = offers.find(({ source }) => source === (about.source ?? source));
      if (!offer) {
        const why = offers.length > 0 ? 'That claim no longer holds.' : 'No claim about that holds now.';
        throw new InputError(this.#app.isIdle ? why : 'The app is busy. Claims are judged once it is idle.');
      }
      if (offer.ahead) this.#app.recording.insertClaim(offer.source, offer.ahead);
      else this.#app.record({ type: 'claim', lines: [offer.source] });
      return { label: offer.label, source: offer.source };
    });
  }

  removeClaim(id: number): void {
    if (!this.#app.recording.removeClaim(id))
      throw new InputError('Only a claim can be taken out, since the later steps depend on any other. Start over.');
    this.#publish();
  }

  configure(settings: { title?: string; keepsPauses?: boolean }): void {
    this.#settings = { ...this.#settings, ...settings };
    this.#publish();
  }

  save(file: string): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.#file) throw new InputError('These steps go on from where a test has stopped. Copy them into it.');
      await this.#app.refresh(claimPatienceMs);
      await this.#file.save(file, this.#spec());
    });
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.#app.inTurn(work).finally(() => this.#publish());
  }

  /** A matcher judges the latest request on its route, so a claim about an earlier one goes in where that was so. */
  async #offers(about: ClaimRequest, patienceMs: number): Promise<(Offer & { ahead?: RecordedStep })[]> {
    const isIdle = await this.#app.refresh(patienceMs);
    const { recording, screen, timeline } = this.#app;
    if ('selector' in about) {
      const target = screen.targets.find(({ selector }) => selector === about.selector);
      return isIdle && target && (await screen.elementOf(target)) ? viewOffers(target) : [];
    }
    const on = (then: Timeline): ReturnType<typeof requestOffers> =>
      requestOffers(about.request, then, this.options.findings ?? {}, this.redactor);
    const now = isIdle ? on(timeline) : { ofApp: [], others: [] };
    const isLatest = now.ofApp.length > 0;
    const ahead = isLatest
      ? undefined
      : recording.steps.findLast(({ before }) => before && on(before).ofApp.length > 0);
    const earlier = ahead?.before ? on(ahead.before).ofApp.map((offer) => ({ ...offer, ahead })) : [];
    return [...now.ofApp, ...earlier, ...now.others].filter(({ source }) => !recording.holdsSecret(source));
  }

  #spec(): WrittenSpec {
    const { recording, timeline } = this.#app;
    const facts = { suite: this.session.device.app.packageName, findings: this.#findings, redactor: this.redactor };
    return writeSpec(recording, { ...facts, ...this.#settings, timeline, isFragment: !this.#file });
  }

  /** Called several times a second, mostly with nothing new. */
  #follow(): void {
    const isAsPublished = this.#isJudged() && this.#written === this.#app.recording.version;
    if (isAsPublished) this.#publishState();
    else this.#publish();
  }

  #publish(): void {
    this.#judge();
    this.#written = this.#app.recording.version;
    const { source, steps, notes } = this.#spec();
    const file = this.#file?.view(this.#settings.title, source);
    this.feed.publish({ spec: { source, steps, notes, ...this.#settings, ...file } });
    this.#publishState();
  }

  #publishState(): void {
    const { device, isOffline } = this.session;
    const { stopped } = this.options;
    const names = { app: device.app.packageName, device: device.name };
    this.feed.publish({ state: { ...names, isOffline, canStartOver: !stopped, stopped, ...this.#app.state } });
  }

  #isJudged(): boolean {
    return this.#judged?.timeline === this.#app.timeline && this.#judged.isIdle === this.#app.isIdle;
  }

  #judge(): void {
    if (this.#isJudged()) return;
    const { timeline, isIdle } = this.#app;
    const { exchanges, requests } = timeline;
    this.#judged = { timeline, isIdle };
    const ended = exchanges.filter((exchange) => exchange.endedAt && !this.#learnt.has(exchange));
    for (const exchange of ended) this.#learnt.add(exchange);
    this.redactor.learn(ended);
    const { findings, notJudged } = runRules(
      timeline,
      this.options.findings ?? {},
      compileRoute,
      this.options.stopped?.test,
    );
    // A request that is under way has not failed to finish.
    this.#findings = findings.filter(({ rule }) => isIdle || rule !== 'never-finished');
    this.feed.publish({
      calls: requests.slice(-listedCalls).map(callRow),
      findings: this.#findings,
      notJudged: notJudged.map((rule) => describeNotJudged([rule])),
    });
  }
}
