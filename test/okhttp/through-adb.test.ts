import assert from 'node:assert/strict';
import { passesCookbook } from '../support/okhttp-cookbook.js';
import { usePhones } from '../support/phones.js';
import { testApp } from '../support/test-apps.js';

describe('the OkHttp cookbook, through adb and UiAutomator2', function () {
  this.timeout(1_200_000);
  const desk = usePhones();

  for (const build of ['current', 'current-r8'] as const) {
    it(`passes on ${build}`, async () => {
      const { serial, reversed, refused } = desk.phone;
      await passesCookbook(await testApp(build), { device: serial });
      assert.deepEqual(refused, []);
      assert.ok(reversed.connections.size >= 2, 'the control line and the traffic went through adb');
    });
  }
});
