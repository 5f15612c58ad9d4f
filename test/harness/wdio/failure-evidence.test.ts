import assert from 'node:assert/strict';
import { join } from 'node:path';
import { sample } from '../../../common/paths.js';
import type { StoredTest } from '../../../harness/report/results/format.js';
import { Project } from '../../support/cli.js';
import { usePhones } from '../../support/phones.js';
import { savedTests } from '../../support/report.js';

async function savedBy(...more: string[]): Promise<StoredTest[]> {
  const project = new Project();
  const [config, spec] = ['wdio.conf.ts', 'failures.spec.ts'].map((name) =>
    join(import.meta.dirname, 'debugging', name),
  );
  const flags = ['--config', config, '--app', sample.apk, '--fixtures', sample.fixtures, '--results', 'results'];
  const { code, output } = await project.backcourt('test', spec, ...flags, ...more).ended;
  assert.equal(code, 1, output);
  return savedTests(join(project.folder, 'results'));
}

const nearest = /\n\nThe nearest views on the screen:\n {2}id=sign_in {2}\(Button "Sign in"\)\n/;
const sizeOf = (png: string) => [16, 20].map((at) => Buffer.from(png, 'base64').readUInt32BE(at)).join('x');

describe('what a failed test tells of the screen', function () {
  this.timeout(300_000);
  let tests: StoredTest[];
  const group = (name: string) => tests.filter(({ suite }) => suite?.[0] === name);
  const titled = (name: string) => tests.find(({ title }) => title === name)!;

  before(async () => (tests = await savedBy()));

  it('has the nearest views, however the spec met the missing one, in the message and for the report', () => {
    assert.equal(group('lists').length, 15);
    for (const { title, error } of group('lists')) {
      assert.match(error!.message, nearest, title);
      assert.match(error!.explanation!.summary, nearest, title);
    }
  });

  it('has no list in a failure that is about something else', () => {
    assert.equal(group('lists nothing').length, 4);
    for (const { title, error } of group('lists nothing')) assert.doesNotMatch(error!.message, /id=email/, title);
  });

  it('says why the app shows nothing', () => {
    assert.equal(group('says').length, 3);
    for (const { title, error } of group('says')) assert.ok(error!.message.includes(`\n\n${title}.`), error!.message);
  });

  it('has the view tree, and never a password', () => {
    const { views } = titled('has a password on its screen');
    assert.equal(views!.find(({ selector }) => selector === 'id=password')!.text, '[masked]');
    assert.ok(!JSON.stringify(tests).includes('open-sesame'));
  });

  it('has the screen as each step left it', () => {
    const { stepScreens, recording } = titled('has steps');
    assert.deepEqual(
      stepScreens!.map(({ at }) => at),
      recording.steps.map(({ at }) => at),
    );
    const [launched, email, , password, signedIn, turned, killed] = stepScreens!.map(({ screenshot }) => screenshot);
    assert.equal(new Set([launched, email, password, signedIn, turned, killed]).size, 6);
    assert.deepEqual([signedIn, turned].map(sizeOf), ['360x800', '800x360']);
    assert.ok(killed.length < turned.length / 2, 'the screen is blank');
  });

  it('has the screens of the last 20 steps, and says so', () => {
    const { stepScreens, recording, notCaptured } = titled('has many steps');
    assert.equal(new Set(stepScreens!.map(({ screenshot }) => screenshot)).size, 20);
    assert.equal(stepScreens![0].at, recording.steps.at(-20)!.at);
    assert.equal(notCaptured!.stepScreens, 'The screen was not kept for 301 steps.');
  });
});

describe('what a failed test tells of the screen, through adb and UiAutomator2', function () {
  this.timeout(300_000);
  const desk = usePhones();
  const failed = async (...flags: string[]) =>
    (await savedBy('--device', desk.phone.serial, '--grep', 'for an action', ...flags))[0];

  it('has the nearest views and the tree, and says how to get the screen after each step', async () => {
    const { error, views, stepScreens, notCaptured } = await failed();
    assert.match(error!.message, nearest);
    assert.ok(views!.some(({ selector }) => selector === 'id=sign_in'));
    assert.equal(stepScreens, undefined);
    assert.match(notCaptured!.stepScreens!, /--step-screens/);
  });

  it('has the screen after each step when asked', async () => {
    const { stepScreens } = await failed('--step-screens');
    assert.equal(new Set(stepScreens!.map(({ screenshot }) => screenshot)).size, 2);
  });
});
