import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../../common/paths.js';
import { useChromium } from '../../support/chromium.js';
import { Project, start, type Run } from '../../support/cli.js';
import { family, survivors } from '../../support/processes.js';
import { testApp } from '../../support/test-apps.js';
import { OpenPage } from './open-page.js';

const sample = join(packageRoot, 'dist', 'android', 'sample.apk');
const password = 'open-sesame';

const composeFixture = `backcourt: 1
stubs:
  - { request: GET /courts, reply: { json: [{ id: 1, name: Centre }] } }
  - { request: POST /session, reply: { status: 401 } }
  - request: { route: POST /session, json: { email: zoë@example.test } }
    reply: { json: { access_token: granted } }
  - { request: GET /me, reply: { json: { name: Club member } } }
`;

const stoppingSpec = `import { app } from 'backcourt/wdio';
it('stops', async () => {
  await app.launch({ deepLink: 'courtside://new-post' });
  throw new Error('<b>on purpose');
});
`;

describe('the page of backcourt open, in Chromium', function () {
  this.timeout(400_000);
  const browser = useChromium();
  const started: Run[] = [];
  let project: Project;
  const path = (...parts: string[]) => join(project.folder, ...parts);

  beforeEach(() => {
    project = new Project({ 'package.json': '{ "type": "module" }' });
    mkdirSync(path('fixtures'));
  });
  afterEach(() => Promise.all(started.splice(0).map(({ child, ended }) => (child.kill(), ended))));

  function openSample(without: string[] = []): Promise<OpenPage> {
    cpSync(join(packageRoot, 'fixtures'), path('fixtures'), { recursive: true });
    for (const name of without) rmSync(path('fixtures', name));
    return OpenPage.start(browser.page, project, sample, started);
  }

  const steps = (open: OpenPage) => open.app.shown.spec!.steps.map(({ source }) => source).join('\n');
  const recorded = (open: OpenPage, line: RegExp) => open.app.until(() => line.test(steps(open)));

  async function claimView(open: OpenPage, text: string, inSpec = text): Promise<void> {
    await open.view(text);
    await open.page.keyboard.down('Alt');
    await open.click(text);
    await open.page.keyboard.up('Alt');
    await open.source.locator('.claim').getByText(inSpec).waitFor();
  }

  /** Saves and closes, runs the spec as the page says to, and again once the fixture gives another name. */
  async function saveAndRun(open: OpenPage, fixture: string): Promise<void> {
    await open.page.getByLabel('File').fill('sign-in.spec.ts');
    await open.press('Save spec');
    await open.app.until(({ spec }) => /passed|failed/.test(spec?.saved?.check ?? ''), 180_000);
    const { command, output } = open.app.shown.spec!.saved!;
    assert.equal(output, undefined);
    await open.page.getByText('It was run, and it passed.').waitFor();
    assert.ok(!(await open.page.getByRole('region', { name: 'Spec' }).innerText()).includes(password));
    await open.press('Close');
    assert.equal((await open.app.run.ended).code, 0);
    const files = readdirSync(project.folder).filter((name) => !['node_modules', 'fixtures'].includes(name));
    assert.deepEqual(files, ['package.json', 'sign-in.spec.ts']);
    assert.ok(!readFileSync(path('sign-in.spec.ts'), 'utf8').includes(password));

    const typed = command.replace('...', password).replace('npx backcourt', `node '${packageRoot}/bin/backcourt.js'`);
    const test = () => start('sh', ['-c', typed], { cwd: project.folder }).ended;
    const first = await test();
    assert.equal(first.code, 0, first.output);
    writeFileSync(fixture, readFileSync(fixture, 'utf8').replace('Club member', 'Someone else'));
    const second = await test();
    assert.equal(second.code, 1);
    assert.match(second.output, /Club member/);
  }

  it('records a sign-in to the sample, typed with no wait, as a spec that fails when the fixture changes', async () => {
    const open = await openSample();
    const { keyboard } = open.page;
    await open.click('id=refresh');
    await open
      .row(/\/feed.*cache hit.*not sent/)
      .getByRole('button', { name: 'Claim' })
      .click();
    await open.said('Claimed: served from cache.');
    await open.point('id=open_account');
    await open.page.getByLabel('Selector', { exact: true }).getByText('id=open_account').waitFor();
    await open.click('id=open_account');

    await open.click('id=email');
    await keyboard.type('reader@example.test');
    await open.click('id=password');
    await keyboard.type(password);
    assert.equal(await open.keyboard.getAttribute('type'), 'password');
    await open.click('id=sign_in');
    await claimView(open, 'Club member');
    await claimView(open, 'reader@example.test');
    await open.press(/^Remove .*reader@/);
    await open.said('The claim is removed.');
    await open.page.getByLabel('Title').fill('signs in');
    await open.source.getByText("'signs in'").waitFor();
    assert.deepEqual(steps(open).match(/\$\(.*setValue.*/g), [
      "$('id=email').setValue('reader@example.test');",
      "$('id=password').setValue(secret('APP_PASSWORD'));",
    ]);

    await open.page.getByLabel('File').fill('../outside.spec.ts');
    await open.press('Save spec');
    await open.page.getByRole('alert').getByText('is outside the folder').waitFor();
    assert.equal(await open.page.getByLabel('File').inputValue(), '../outside.spec.ts');
    await saveAndRun(open, path('fixtures', 'members.yaml'));
  });

  it('records a sign-in to the Compose app, begun by keyboard and typed slowly', async () => {
    writeFileSync(path('fixtures', 'api.yaml'), composeFixture);
    const open = await OpenPage.start(browser.page, project, await testApp('current'), started);
    const { keyboard } = open.page;
    const selector = open.page.locator('.selector');
    // The list comes before the spinner goes, and then every view moves up. The page must have that too.
    await open.app.until(({ targets = [] }) => {
      const selectors = targets.map((target) => target.selector).join();
      return selectors.includes('court_1') && !selectors.includes('loading');
    }, 90_000);
    await open.point('Centre');
    await selector.getByText(/court_1/).waitFor();
    await open.screen.focus();
    for (let presses = 0; !/account/i.test(await selector.innerText()); presses++) {
      assert.ok(presses < 20);
      await keyboard.press('ArrowDown');
    }
    await keyboard.press('Enter');

    await open.click(({ field }) => field?.name === 'email');
    await keyboard.insertText('zoë@example.tesx');
    await open.view('zoë@example.tesx');
    await keyboard.press('Backspace');
    await keyboard.type('t');
    await keyboard.press('Tab');
    await keyboard.type(password.slice(0, 5));
    await open.view(({ field }) => field?.isPassword && field.length === 5);
    await keyboard.type(password.slice(5));
    await open.click('Sign in');
    await open.view('Signed in as Club member');
    await open.page.getByRole('group', { name: 'What a click' }).getByRole('button', { name: 'Claim' }).click();
    // The page has a feed of its own, which may be behind the test's.
    await open.point('Signed in as Club member');
    await selector.getByText(/status/).waitFor();
    await open.click('Signed in as Club member');
    await open.said(/^Claimed: .*status.* has this text/);
    await open.row(/POST \/session/).click();
    await open.details.getByText(`"password": "${password}"`).waitFor();
    await open.press('reached the server once');
    await recorded(open, /toHaveReceived\(.*\/session/);
    await saveAndRun(open, path('fixtures', 'api.yaml'));
  });

  it('drives the server and the device, keeps their text as text, and leaves nothing running', async () => {
    const markup = `<img src=x onerror="document.title=1">'\`\${x}`;
    const open = await openSample(['courts.yaml']);
    const { page, details } = open;

    await open.click('id=open_courts');
    await open.row(/\/notice.*no stub/).click();
    await details.getByLabel('Body').fill('Saved notice');
    await open.press('Save as fixture');
    await open.said(/^Saved /);
    await open.press(/^Findings/);
    await open.row(/unmatched.*\/courts/).click();
    await details.getByRole('button', { name: /\/courts/ }).click();
    await details.getByText('No stub answered.').waitFor();
    await open.click('id=refresh');
    await open.view('Saved notice');

    await page.getByLabel('Filter').fill('notice');
    await open.row(/\/notice.*200/).click();
    await open.press('Edit the reply');
    await details.getByLabel('Body').fill(markup);
    await open.press('Use this reply');
    await open.said(/gets the edited reply/);
    await open.press(/^Hold GET .*\/notice/);
    await open.said(/now waits/);
    await open.click('id=refresh');
    // The app gives up after 2.5 s, which a busy machine may take to get here.
    await open.row(/held|closed early/).waitFor();
    await open.view('Saved notice');
    await open.press(/^Release GET .*\/notice/);
    await open.click('id=refresh');
    await claimView(open, markup, '<img src=x');
    assert.deepEqual([await page.locator('img').count(), await page.title()], [1, 'backcourt open']);

    await page.getByLabel('Kind of fault').selectOption('500 error');
    await open.press('Switch on');
    await open.click('id=refresh');
    await open.row(/500/).waitFor();
    await open.press(/^Switch off/);
    await open.press('Offline');
    await open.click('id=refresh');
    await open.view('No connection.');
    await open.press('Offline');
    await open.press('Expire access');
    await open.press('+1 min');
    await open.press('5 s');
    await open.said(/The clock ran for 5 s/);
    await open.press('Back');

    await open.point('The spring ladder opens on Monday.');
    const before = await open.view('The spring ladder opens on Monday.');
    await page.mouse.wheel(0, 60);
    await open.view(({ text, bounds }) => text === before.text && bounds.top < before.bounds.top);
    const { x, y } = await open.point(before.text);
    await page.mouse.down();
    await page.mouse.move(x, y + 80, { steps: 8 });
    await page.mouse.up();
    await page.mouse.click(x, y, { delay: 600 });
    await open.press('Rotate');
    await page.locator('.landscape').waitFor();
    const inOrder = 'goOffline goOnline expireTokens advance runFor back scrollGesture swipeGesture longClick rotate';
    await recorded(open, new RegExp(inOrder.replaceAll(' ', '.*'), 's'));
    assert.equal(steps(open).match(/Gesture/g)?.length, 3);

    await open.press('Start over');
    await open.press('Discard the steps');
    await open.app.until(({ spec }) => spec?.steps.length === 1);
    const processes = family(open.app.run.child.pid);
    await open.press('Close');
    await page.getByText('backcourt open has ended.').waitFor();
    assert.equal((await open.app.run.ended).code, 0);
    assert.deepEqual(await survivors(processes), []);
    await assert.rejects(fetch(open.app.url));
  });

  it('shows where a test has stopped, keeps a line break, and resumes', async () => {
    writeFileSync(path('stop.spec.ts'), stoppingSpec);
    const run = project.backcourt('test', 'stop.spec.ts', '--app', sample, '--debug', '--no-browser');
    const open = await OpenPage.of(browser.page, run, started);
    await open.page.getByRole('region', { name: 'The stopped test' }).getByText('<b>on purpose').waitFor();
    await open.click('id=message');
    await open.page.keyboard.type('one\n');
    await open.view('one\n');
    await open.page.keyboard.type('two');
    await open.view('one\ntwo');
    assert.equal(await open.page.getByRole('button', { name: 'Save spec' }).count(), 0);
    await open.press('Resume');
    await open.page.getByText('The run has gone on.').waitFor();
    assert.equal((await run.ended).code, 1);
  });
});
