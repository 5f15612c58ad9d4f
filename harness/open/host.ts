import { openInBrowser } from '../../common/processes/browser.js';
import { Undo } from '../../common/processes/undo.js';
import { hostPage } from '../../server/page-host.js';
import { newRedactor } from '../../server/record/index.js';
import { followFixtures } from '../../server/serve.js';
import type { Session } from '../session/session.js';
import { Recorder, type RecorderOptions } from './recorder.js';
import { deviceRouter } from './routes.js';

export interface OpenPage {
  url: string;
  /** Resolves when the user has closed the page, or resumed the test. */
  ended: Promise<void>;
  close: () => Promise<void>;
}

/** A page that is only being loaded again is back in this time. */
const returnMs = 5000;

/** Serves the page for a session, and prints its address. Unless a test has stopped, it launches the app. */
export function openPage(session: Session, options: RecorderOptions & { browser: boolean }): Promise<OpenPage> {
  const undo = new Undo();
  return undo.onFailureOf(async () => {
    const recorder = new Recorder(session, await newRedactor(), options);
    let end = (): void => {};
    const ended = new Promise<void>((resolve) => (end = resolve));
    // Whoever opened the address by hand may do so again, and unsaved steps are worth more than a tidy end.
    const endIfLeft = (): unknown => options.browser && !recorder.feed.isWatched && !recorder.unsaved && end();
    const leave = (): void => void setTimeout(endIfLeft, returnMs).unref();

    const page = await hostPage(session.server, deviceRouter(recorder, { end, leave }), {
      around: (apply) => recorder.change(apply),
      advanceClock: (ms) => session.advanceClock(ms),
    });
    undo.add(page.close);
    const onReload = (report: string): void => {
      console.error(report);
      recorder.fixturesChanged();
    };
    if (!options.stopped) undo.add((await followFixtures(session.server, onReload)).close);
    undo.add(() => recorder.unsaved && console.error(`These steps were not saved:\n\n${recorder.unsaved}`));
    undo.add(() => recorder.stop());
    recorder.start();

    const { protocol, hostname, port, path } = session.device.address;
    console.log(page.url);
    console.error(
      `Appium Inspector: attach to session ${session.driver.sessionId} at ${protocol}://${hostname}:${port}${path}`,
    );
    if (options.browser && !openInBrowser(page.url))
      console.error('No browser could be started. Open that address in one.');
    return { url: page.url, ended, close: undo.run };
  });
}
