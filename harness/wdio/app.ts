import { check } from '../../common/check.js';
import { InputError } from '../../common/errors.js';
import * as is from '../../common/shape.js';
import { mobile } from '../devices/driver.js';
import { launchShape, type LaunchOptions } from '../session/intent.js';
import type { Finding, RuleName } from '../trace/findings.js';
import type { Timeline } from '../trace/types.js';
import { placeFields, ruleShape } from './finding-settings.js';
import { currentTest, tracking } from './state.js';

async function thenIdle(action: Promise<unknown>): Promise<void> {
  await action;
  await app.idle();
}

/** The app under test. Each action resolves once the app is idle again. */
export const app = tracking('app', {
  /** Starts a new process of the app, ending the old one if there is one. The app's data is kept. */
  async launch(options: LaunchOptions = {}): Promise<void> {
    check('The options of app.launch', launchShape, options);
    const context = currentTest();
    await context.explained(
      context.session.launch({ ...options, extras: { ...context.options.extras, ...options.extras } }),
    );
  },

  /** Ends the app's process and keeps its data, as the system does when it needs memory. */
  async kill(): Promise<void> {
    await currentTest().session.kill();
  },

  /** Ends the app's process and deletes its data, as a user can in the settings. */
  async clearData(): Promise<void> {
    await currentTest().session.clearData();
  },

  async background(): Promise<void> {
    if (arguments.length > 0)
      throw new InputError('app.background takes no argument. Come back with app.foreground().');
    await thenIdle(mobile(currentTest().browser, 'backgroundApp', { seconds: -1 }));
  },

  async foreground(): Promise<void> {
    const { browser, session } = currentTest();
    await thenIdle(mobile(browser, 'activateApp', { appId: session.device.app.packageName }));
  },

  async rotate(orientation: 'LANDSCAPE' | 'PORTRAIT'): Promise<void> {
    check('The orientation', is.oneOf('LANDSCAPE', 'PORTRAIT'), orientation?.toUpperCase?.() ?? orientation);
    await thenIdle(currentTest().browser.setOrientation(orientation));
  },

  /** Switches airplane mode on and cuts every open connection. */
  async goOffline(): Promise<void> {
    await thenIdle(currentTest().session.setOffline(true));
  },

  async goOnline(): Promise<void> {
    await thenIdle(currentTest().session.setOffline(false));
  },

  /** Resolves once nothing in the app can move without a held reply, a timer or the user. */
  async idle(): Promise<void> {
    const context = currentTest();
    await context.explained(context.session.idle());
  },

  /** Everything that happened in this test, once the app is idle. */
  async timeline(): Promise<Timeline> {
    return await currentTest().settledTimeline();
  },

  /** What the rules find in this test so far, less what is allowed or switched off. */
  async findings(): Promise<Finding[]> {
    return currentTest().findings(await app.timeline());
  },

  /** Accepts a rule's findings for the rest of this test: all of them, or those on one host or route. */
  allow(rule: RuleName, where?: { host?: string; route?: string }): void {
    check('The rule', ruleShape, rule);
    // A place that was lost on the way must not become everywhere.
    if (arguments.length > 2 || (arguments.length === 2 && !where))
      throw new InputError('app.allow takes a rule, and perhaps one { host, route }.');
    check('The second argument of app.allow', is.someOf(placeFields), where ?? {});
    currentTest().allow({ ...where, rule });
  },
});

export type App = typeof app;
