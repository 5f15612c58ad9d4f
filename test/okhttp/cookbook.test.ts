import { passesCookbook } from '../support/okhttp-cookbook.js';
import { testApp } from '../support/test-apps.js';

describe('the OkHttp cookbook', function () {
  this.timeout(900_000);

  it("passes on the current app's debug build", async () => passesCookbook(await testApp('current')));
});
