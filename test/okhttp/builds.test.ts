import { passesCookbook } from '../support/okhttp-cookbook.js';
import { okHttpApp, okHttpVersions, testApp } from '../support/test-apps.js';

describe('the OkHttp cookbook, on other builds', function () {
  this.timeout(900_000);

  it("passes on the current app's R8 build", async () => passesCookbook(await testApp('current-r8')));

  it('passes over HTTP/2', async () => passesCookbook(await testApp('current'), { http2: true }));

  for (const version of okHttpVersions) {
    for (const build of ['plain', 'r8'] as const) {
      it(`passes on OkHttp ${version}, ${build}`, async () =>
        passesCookbook(await okHttpApp(version, build), { version }));
    }
  }
});
