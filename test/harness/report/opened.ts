import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ReportPage } from '../../../harness/report/html.js';
import { toStored } from '../../../harness/report/results/format.js';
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
    const page = new ReportPage();
    for (const test of tests) page.add(toStored(test));
    await page.write(file, { title: 'app.apk' });
    await browser.page.goto(pathToFileURL(file).href + hash);
  }
  return { browser, pane, heading, open };
}
