import assert from 'node:assert/strict';
import { join } from 'node:path';
import { readReport } from '../support/report.js';
import { backcourt, temporaryFolder, type Release } from './checkout.js';

/** What `backcourt report` shows of the release's saved timelines, less the layout and its own wording. */
export async function shownOf(release: Release) {
  const folder = temporaryFolder();
  const { code, stderr } = await backcourt(folder, 'report', release.path('results'), '--out', 'report.html');
  assert.equal(code, 0, stderr);
  const { tests, views, warnings } = readReport(join(folder, 'report.html'));
  assert.deepEqual(warnings, []);
  return tests.map(({ title, suite, file, outcome, durationMs, cause }, index) => {
    const { error, findings, screenshot, log, rows, pools } = views[index];
    const steps = rows.filter(({ kind }) => kind === 'step').map(({ text }) => text);
    const requests = rows.filter(({ kind }) => kind === 'request').map(shownRequest);
    const loans = pools.map(({ points }) => points.length);
    const shown = { title, suite, file, outcome, durationMs, cause, error, findings, screenshot, log, steps, loans };
    return JSON.parse(JSON.stringify({ ...shown, requests }));
  });
}

function shownRequest({ number, method, url, suspect, lines, exchanges }) {
  const arrivals = exchanges.map(({ exchange }) => ({
    request: exchange.request,
    response: exchange.response,
    stub: exchange.stub,
    unmatched: exchange.unmatched,
  }));
  return { number, method, url, suspect, attempts: lines.length, arrivals };
}
