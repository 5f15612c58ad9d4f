import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildApps, clients, minifiedClients, oldVolley, repack } from '../../support/app-variants.js';
import { Project } from '../../support/cli.js';

const specText = (name: string) => readFileSync(join(import.meta.dirname, `${name}.spec.ts`), 'utf8');

async function passes(apk: string | Buffer, spec: string, count: number, ...args: string[]) {
  const project = new Project({ 'app.spec.ts': specText(spec) });
  writeFileSync(join(project.folder, 'app.apk'), typeof apk === 'string' ? readFileSync(apk) : apk);
  const { code, output } = await project.backcourt('test', 'app.spec.ts', '--app', 'app.apk', ...args).ended;
  assert.equal(code, 0, output);
  assert.equal(project.junit().filter(({ skipped }) => !skipped).length, count, output);
}

describe('other kinds of app', function () {
  this.timeout(900_000);
  before(buildApps);

  it('works with each HTTP client, stack and kind of pinning', () => passes(clients, 'clients', 31));

  it('finds an OkHttp interceptor that pays twice, and calls none of its requests ok', async () => {
    const project = new Project({
      'pay.yaml': 'backcourt: 1\nstubs: [{ request: POST /greeting, reply: { text: Paid } }]',
    });
    const flags = ['--fixtures', 'pay.yaml', '--extra', 'via=okhttp-repeater', '--fault', 'reset,429,500,204'];
    const { code, output } = await project.backcourt('audit', clients, ...flags).ended;
    assert.equal(code, 1, output);
    assert.match(output, /^POST \/greeting +#1 +#2 +#1(,#2)? +n\/j$/m);
    assert.match(output, /#1 \[write-retried\] .* under reset, 500\n.*was retried \(interceptor\) and arrived 2 times/);
    assert.match(output, /#2 \[retry-burst\] .*\n.*although Retry-After asked for 1000 ms/);
    assert.match(
      output,
      /^Not judged: empty-body-parse-error, since a call through OkHttp .*\n\n1 request, 5 runs, 2 findings\.$/m,
    );
    assert.doesNotMatch(output, /\bok\b/);
  });

  it('works with Volley from before 1.0, in a testOnly APK', () => passes(oldVolley, 'old-volley', 14));

  it('follows HttpURLConnection in an unsigned app with no Volley at all', async () => {
    // The app's libraries are all in its second dex file.
    await passes(await repack(clients, { 'classes2.dex': null }), 'clients', 6, '--grep', 'mock by connection');
  });

  it('works with a minified Volley on each stack, beside a minified OkHttp', async () => {
    await passes(await minifiedClients(), 'clients', 31);
  });
});
