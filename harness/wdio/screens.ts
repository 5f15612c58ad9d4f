import { plural } from '../../common/text.js';
import { selectorOf } from '../journey/locator.js';
import { bestLocator } from '../journey/naming.js';
import { visibleViews, type View } from '../journey/screen.js';
import type { SavedView, StepScreen, TestResult } from '../report/results/format.js';
import type { Session } from '../session/session.js';
import type { Step } from '../trace/types.js';
import { patiently } from './patience.js';

export type ScreenEvidence = Pick<TestResult, 'screenshot' | 'views' | 'stepScreens' | 'notCaptured'>;

/** The latest are the ones kept, since a test stops where it fails. */
const mostSteps = 20;

const wayOn = 'Pass --step-screens, or set stepScreens: true.';
const noAnswer = 'The device did not answer.';

/** Keeps the screen as each step of a test left it, which is as the next step found it. */
export class Screens {
  #steps: { at: number; picture: () => Promise<string | undefined> }[] = [];
  #count = 0;
  #latestKept?: Step;

  /** @param wanted by default, only where the device remembers its own frames. */
  constructor(
    private readonly session: Session,
    private readonly wanted: boolean | undefined,
  ) {
    if (!this.#whyOff()) session.beforeStep = () => this.#keep();
  }

  async beginTest(): Promise<void> {
    this.#steps = [];
    this.#count = 0;
    // If the device has gone, the test's own commands will say so.
    if (!this.#whyOff()) await this.session.pastScreens?.start().catch(() => undefined);
  }

  /** For a test that has failed. */
  async capture(): Promise<ScreenEvidence> {
    const { session } = this;
    const whyOff = this.#whyOff();
    const last = session.lastStep === this.#latestKept ? undefined : session.lastStep;
    // First, since these need nothing of an app that hangs.
    const stepScreens = await this.#earlierScreens();
    const screenshot = await patiently(() => session.driver.takeScreenshot());
    const views = screenshot ? await patiently(async () => savedViews(await visibleViews(session))) : undefined;
    if (last && screenshot) stepScreens.push({ at: last.at, screenshot });
    const lacking = this.#count + (last ? 1 : 0) - stepScreens.length;
    const notKept = lacking > 0 ? `The screen was not kept for ${plural(lacking, 'step')}.` : undefined;
    const notCaptured = { views: views ? undefined : noAnswer, stepScreens: whyOff ?? notKept };
    return { screenshot, views, stepScreens: whyOff ? undefined : stepScreens, notCaptured };
  }

  #whyOff(): string | undefined {
    if (this.wanted === false) return `The screen after each step is switched off. ${wayOn}`;
    if (this.wanted || this.session.pastScreens) return undefined;
    return `On this device a screenshot after each step would slow every test. ${wayOn}`;
  }

  async #keep(): Promise<void> {
    const { lastStep, pastScreens, driver } = this.session;
    if (!lastStep || lastStep === this.#latestKept) return;
    this.#latestKept = lastStep;
    const now = Date.now();
    const taken = pastScreens ? undefined : await patiently(() => driver.takeScreenshot());
    this.#count++;
    this.#steps.push({ at: lastStep.at, picture: async () => taken ?? (await pastScreens?.at(now)) });
    if (this.#steps.length >= mostSteps) this.#steps.shift();
  }

  async #earlierScreens(): Promise<StepScreen[]> {
    const screens: StepScreen[] = [];
    await patiently(async () => {
      for (const { at, picture } of this.#steps.toReversed()) {
        const screenshot = await picture();
        if (screenshot) screens.push({ at, screenshot });
      }
    });
    return screens.toReversed();
  }
}

function savedViews(views: View[]): SavedView[] {
  return views.map((view) => {
    const { className, id, text, description, bounds, depth, isPassword } = view;
    return {
      className,
      id,
      text,
      description,
      bounds,
      depth,
      isPassword,
      selector: selectorOf(bestLocator(view, views)),
    };
  });
}
