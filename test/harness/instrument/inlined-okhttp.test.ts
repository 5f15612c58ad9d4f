import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { appSession } from '../../support/app-session.js';
import { testApp } from '../../support/test-apps.js';

describe('an OkHttp whose interceptors R8 has inlined into their chain', () => {
  const built = async (name: string) => join(dirname(await testApp('okhttp-bare')), name);
  const app = appSession(() => built('okhttp-bare-app-r8.apk'));

  it('is what this build has', async () => {
    const mapping = readFileSync(await built('mapping.txt'), 'utf8');
    assert.match(mapping, /CallServerInterceptor\.intercept\(.*\n(\s*#.*\n)*.*Response proceed\(/);
  });

  it('is seen from inside, with its redirect and Retrofit’s failure', async () => {
    app.session.server.stub('GET /courts', { status: 302, headers: { location: '/moved' } });
    app.session.server.stub('GET /moved', { text: '[oops' });
    await app.session.launch();
    const [{ client, error, attempts }, ...others] = app.session.timeline().requests;
    assert.deepEqual([client, error, others], ['okhttp', 'ParseError', []]);
    assert.deepEqual(
      attempts.map(({ reason, url, status, arrivals }) => [reason, url, status, arrivals.length]),
      [
        [undefined, undefined, 302, 1],
        ['redirect', 'https://api.courts.test/moved', 200, 1],
      ],
    );
  });
});
