import assert from 'node:assert/strict';
import { startServer } from '../../../../server/index.js';
import { embeddedSession } from '../../../support/embedded-session.js';
import { testApp } from '../../../support/test-apps.js';

/** None of these may show in the app. */
const hostileHost = { TZ: 'Asia/Kathmandu', LANG: 'tr_TR.ISO-8859-9', LC_ALL: 'POSIX', LANGUAGE: 'tr' };

describe('Java’s library on the embedded device', function () {
  this.timeout(120_000);
  const hostBefore = Object.keys(hostileHost).map((name) => [name, process.env[name]] as const);
  const session = embeddedSession(async () => {
    const apk = await testApp('java-library');
    Object.assign(process.env, hostileHost);
    return apk;
  });
  after(() => {
    for (const [name, value] of hostBefore) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  });

  /** Starts the app afresh, and returns all that it says about one subject. */
  async function reportOn(subject: string, target = 'none') {
    const log = await session.log();
    log.length = 0;
    await session.mobile('startActivity', {
      component: `${session.appId}/.MainActivity`,
      stop: true,
      extras: [
        ['s', 'subject', subject],
        ['s', 'target', target],
      ],
    });
    const hasEnded = async () => (await session.log()).some((line) => /Report +: done|FATAL EXCEPTION/.test(line));
    await session.browser.waitUntil(hasEnded, { timeout: 100_000 });
    const answers = log.map((line) => /^I Report +: (.+?) = (.*)$/.exec(line)).filter((match) => match !== null);
    return Object.fromEntries(answers.map(([, name, answer]) => [name, answer]));
  }

  it('says that it is Android, in the same locale, zone and charset on any host', async () => {
    assert.deepEqual(await reportOn('platform'), {
      'java.vm.name': 'Dalvik',
      'java.vendor': 'The Android Project',
      'java.runtime.name': 'Android Runtime',
      'java.version': '0',
      'java.specification.version': '0.9',
      'java.vendor.url': 'http://www.android.com/',
      'sun.java.command': 'null',
      'http.agent': 'Dalvik/2.1.0 (Linux; U; Android 15; Backcourt Build/ALR1.240830.041)',
      'all properties': 'Dalvik',
      'own property': 'red',
      'temporary folder is the cache': 'true',
      'java.lang.management.ManagementFactory': 'false',
      'java.beans.ConstructorProperties': 'false',
      'java.lang.Module': 'false',
      'javax.naming.InitialContext': 'false',
      'java.net.http.HttpClient': 'false',
      'java.beans.PropertyChangeEvent': 'true',
      'sun.misc.Unsafe': 'true',
      'libcore.io.Memory': 'true',
      'com.android.org.conscrypt.SSLParametersImpl': 'true',
      'Tink is on Android': 'true',
      'Gson makes an object': '3',
      locale: 'en_US en_US',
      zone: 'UTC UTC',
      epoch: 'Thu Jan 01 00:00:00 UTC 1970',
      "SQLite's epoch": '1970-01-01 00:00:00',
      charset: 'UTF-8 2',
      'line end': '[10]',
      'file name': 'café',
      model: 'Backcourt',
      fingerprint: 'backcourt/embedded/embedded:15/ALR1.240830.041/1:user/release-keys',
      'URLs of one address are equal': 'false',
    });
  });

  it('has Retrofit and OkHttp take their Android paths', async () => {
    const server = await startServer();
    try {
      server.stub('GET /hello', { text: 'hello' });
      assert.deepEqual(await reportOn('clients', server.url('/')), {
        'Retrofit calls back on': 'main',
        "OkHttp's platform": 'Android10Platform',
        'forbidden cleartext':
          'UnknownServiceException: CLEARTEXT communication to localhost not permitted by network security policy',
        'the platform owns its sockets': 'true',
        'a socket factory alone is enough': 'true',
      });
    } finally {
      await server.stop();
    }
  });
});
