// `npm run save:release -- NAME [PART...]` fills test/releases/NAME with what the built checkout
// stores and offers. CONTRIBUTING.md has the steps.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { start } from '../support/cli.js';
import { answersOf, requestsFor, sendAll } from './answers.js';
import { backcourt, bin, checkout, importExport, Release } from './checkout.js';
import { adminFacts, commandLineFacts, exportFacts, runForJson, schemaFacts } from './facts.js';
import { shownOf } from './shown.js';
import { readTypes } from './types.js';

const pixel = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';

const release = new Release(process.argv[2] ?? '');
if (!existsSync(release.path('requests.yaml'))) {
  console.error('Copy the folder of the latest release in test/releases to NAME, and give that NAME.');
  process.exit(2);
}

function save(name: string, value: unknown): void {
  writeFileSync(release.path(name), `${JSON.stringify(value, null, 1)}\n`);
}

async function takeRecording(): Promise<void> {
  const { startServer } = await importExport('./server');
  const upstream = await startServer();
  upstream.stub('GET /feed?page=1', { json: { posts: ['Café'] }, maxAgeSeconds: 60, revalidate: 'etag' });
  upstream.stub('GET /feed?page=2', { json: { posts: [] }, expiresInSeconds: 600, gzip: 'always' });
  upstream.stub('GET /score', [{ status: 503 }, { text: '15-0' }, { text: '30-0' }]);
  upstream.stub('GET /photo.png', { base64: pixel, contentType: 'image/png' });
  upstream.stub('GET /rules', { json: { rules: Array.from({ length: 120 }, (_, index) => `Rule number ${index}`) } });
  upstream.stub('GET /moved', { status: 302, headers: { Location: '/feed' } });
  upstream.stub('POST /posts', { status: 201, json: { id: 5 } });
  upstream.stub('POST /session', {
    json: { access_token: 'a-made-up-token' },
    headers: { 'Set-Cookie': 'id=made-up' },
  });

  const out = release.path('recording');
  rmSync(out, { recursive: true, force: true });
  const recorder = start(process.execPath, [bin, 'record', `api.example.test=${upstream.url()}`, '--out', out]);
  const [, port] = await recorder.prints(new RegExp(`127\\.0\\.0\\.1:(?!${upstream.port})(\\d+)\\s`));
  await sendAll(Number(port), requestsFor(release, 'recording'));
  recorder.child.kill('SIGINT');
  await once(recorder.child, 'close');
  await upstream.stop();
}

/** The files stay as they were written, but for this machine's paths, the screenshot and the length of the log. */
async function takeResults(): Promise<void> {
  const project = release.project();
  const { code, stdout, stderr } = await backcourt(project, 'test', 'endings.spec.ts');
  assert.equal(code, 1, stdout + stderr);
  const timelines = release.path('results', 'timelines');
  rmSync(timelines, { recursive: true, force: true });
  cpSync(join(project, 'backcourt-results', 'timelines'), timelines, { recursive: true });
  for (const name of readdirSync(timelines, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.json')) continue;
    const file = join(timelines, name);
    const text = readFileSync(file, 'utf8').replaceAll(project, '/project').replaceAll(checkout, '/backcourt');
    const stored = JSON.parse(text);
    stored.screenshot &&= pixel;
    stored.log &&= stored.log.slice(-3);
    writeFileSync(file, JSON.stringify(stored));
  }
}

/** With fields of a team's own, as the docs allow. */
async function takeBaseline(): Promise<void> {
  const project = release.project();
  const file = join(project, 'audit-baseline.json');
  rmSync(file, { force: true });
  await runForJson(release, 'audit', project, '--accept');
  const baseline = JSON.parse(readFileSync(file, 'utf8'));
  const accepted = baseline.accepted.map((entry) => ({ ...entry, reason: 'Known, and to be fixed.' }));
  save('audit-baseline.json', { ...baseline, accepted, owner: 'The app team' });
}

async function takeSurface(): Promise<void> {
  const surface = {
    exports: await exportFacts(),
    commandLine: await commandLineFacts(),
    admin: await adminFacts(release),
    schema: schemaFacts({ once: true }),
  };
  for (const name of Object.keys(release.read('commands.yaml')))
    surface[name] = (await runForJson(release, name)).facts;
  save('surface.json', surface);
}

async function takeTypes(): Promise<void> {
  const { types } = await readTypes([]);
  const lines = (items: string[]) => `\n${items.join(',\n')}\n`;
  const named = (part: object) =>
    lines(Object.entries(part).map(([name, type]) => `"${name}":${JSON.stringify(type)}`));
  const shapes = lines(types.shapes.map((shape) => JSON.stringify(shape)));
  const text = `{"values":{${named(types.values)}},"types":{${named(types.types)}},"shapes":[${shapes}]}\n`;
  writeFileSync(release.path('types.json'), text);
}

const parts = {
  recording: takeRecording,
  async answers() {
    const fixtures = await answersOf(release, 'fixtures');
    save('answers.json', { fixtures, recording: await answersOf(release, 'recording') });
  },
  results: takeResults,
  report: async () => save('report.json', await shownOf(release)),
  baseline: takeBaseline,
  surface: takeSurface,
  types: takeTypes,
};

const asked = process.argv.slice(3);
for (const [name, take] of Object.entries(parts)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  console.error(`Taking the ${name}`);
  await take();
}
