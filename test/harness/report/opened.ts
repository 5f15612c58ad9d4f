import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeReport } from '../../../harness/report/html.js';
import { cleanUpAfterEach, folderWith } from '../../server/support.js';
import { useChromium } from '../../support/chromium.js';

/** Gives a suite a browser, and the means to open a report of some tests in it. */
export function useReport() {
  const browser = useChromium();
  cleanUpAfterEach();
  const pane = () => browser.page.getByRole('region', { name: 'Test' });
  const heading = (name: string) => pane().getByRole('heading', { name, exact: true }).waitFor();
  async function open(tests, hash = '') {
    const file = join(folderWith({}), 'report.html');
    await writeReport(file, { title: 'app.apk' }, tests);
    await browser.page.goto(pathToFileURL(file).href + hash);
  }
  return { browser, pane, heading, open };
}
