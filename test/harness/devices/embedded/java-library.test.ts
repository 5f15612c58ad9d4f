import assert from 'node:assert/strict';
import { startServer } from '../../../../server/index.js';
import { embeddedSession } from '../../../support/embedded-session.js';
import { testApp } from '../../../support/test-apps.js';

/** None of these may show in the app. */
const hostileHost = { TZ: 'Asia/Kathmandu', LANG: 'tr_TR.ISO-8859-9', LC_ALL: 'POSIX', LANGUAGE: 'tr' };

/** Like `deepEqual`, except that a pattern stands for any answer that it matches. */
function assertReport(report: Record<string, string>, expected: Record<string, string | RegExp>) {
  const settled = Object.entries(expected).map(([name, answer]) => [
    name,
    answer instanceof RegExp && answer.test(report[name]) ? report[name] : answer,
  ]);
  assert.deepEqual(report, Object.fromEntries(settled));
}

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

  async function start(subject: string, target = 'none') {
    (await session.log()).length = 0;
    await session.mobile('startActivity', {
      component: `${session.appId}/.MainActivity`,
      stop: true,
      extras: [
        ['s', 'subject', subject],
        ['s', 'target', target],
      ],
    });
  }

  /** Starts the app afresh, and returns all that it says about one subject. */
  async function reportOn(subject: string, target?: string) {
    await start(subject, target);
    const hasEnded = async () => (await session.log()).some((line) => /Report +: done|FATAL EXCEPTION/.test(line));
    await session.browser.waitUntil(hasEnded, { timeout: 100_000 });
    const log = await session.log();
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
      environment: '/product/bin:/system/bin:/system/xbin:/vendor/bin null',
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

  it('has Android’s security providers, with their algorithms and defaults and no others', async () => {
    const pbkdf2OfRfc6070 = '4b007901b765489abead49d926f721d065a429c1';
    const expected = {
      providers:
        'AndroidNSSP AndroidOpenSSL CertPathProvider AndroidKeyStoreBCWorkaround BC HarmonyJSSE AndroidKeyStore',
      defaults: '[BKS, PKIX, PKIX]',
      TLS: 'AndroidOpenSSL',
      'X509 managers': 'AndroidNSSP HarmonyJSSE',
      BKS: 'true',
      PKCS7: 'hello',
      'GCM with a plain IV': '58e2fccefa7e3061367f1d57a4e7455a',
      CFB: 'hello',
      RSA: '[hello, unpadded, masked by SHA-256]',
      PBKDF2WithHmacSHA1: pbkdf2OfRfc6070,
      PBKDF2withHmacSHA1And8BIT: pbkdf2OfRfc6070,
      'a seed fixes SHA1PRNG': 'false',
      'strong random': 'AndroidOpenSSL',
      'BKS with a key': 'true',
      PKCS12: 'true',
      'trust by host': '1',
      SunJCE: /^NoSuchProviderException/,
      JKS: /^KeyStoreException/,
      SunX509: /^NoSuchAlgorithmException/,
      SHA3: /^NoSuchAlgorithmException/,
      'BC removed': /^KeyStoreException/,
    };
    assertReport(await reportOn('providers'), expected);
    // The second process has the provider that the first one removed.
    assertReport(await reportOn('providers'), expected);
  });

  it('reads and writes dates as libcore does', async () => {
    assertReport(await reportOn('dates'), {
      '2026-01-02T10:00:00+02:00': '2026-01-02T08:00:00Z',
      '2026-01-02T10:00:00-0230': '2026-01-02T12:30:00Z',
      '2026-01-02T10:00:00Z': /^ParseException/,
      '10:00:00.123456+01:00': '1970-01-01T09:00:00.123Z',
      '10:00:00.5+01:00': '1970-01-01T09:00:00.500Z',
      '10000025': '1970-01-01T10:00:00.250Z',
      '10:00+02:00': '1970-01-01T08:00:00Z',
      '10:01Z': '1970-01-01T10:01:00Z',
      '10:02+0200': /^ParseException/,
      '10:00 GMT': '1970-01-01T10:00:00Z',
      '10:00 GMT+0100': '1970-01-01T09:00:00Z',
      '10:00 PST': '1970-01-01T18:00:00Z',
      '10:00 CET': /^ParseException/,
      'a subclass': '1970-01-01T08:00:00Z',
      'after a parse': '[15, UTC, ss.S z]',
      'S SS SSS SSSSSS': '0 07 078 078000',
      'MMMMM EEEEE ccc cccc': 'J F Fri Friday',
      "h 'o''clock'B": "3 o'clock",
      "''S''": "'0'",
      'EEE, dd MMM yyyy HH:mm:ss zzz': 'Fri, 02 Jan 2026 15:04:05 UTC',
      q: /^IllegalArgumentException/,
      'Z ZZZZ ZZZZZ': '+0100 GMT+01:00 +01:00',
      'z, zzzz': 'GMT+01:00, Central European Standard Time',
      z: 'PST',
      'date and time': 'Jan 2, 2026 3:04:05 PM',
      Gson: '"Jan 2, 2026 3:04:05 PM"',
    });
  });

  it('has Android’s rules for regular expressions, XML and JSON', async () => {
    assertReport(await reportOn('parsers'), {
      'a bare brace': 'PatternSyntaxException: Syntax error in regexp pattern near index 8',
      "a bare brace in a string's method": /^PatternSyntaxException/,
      'sound braces': 'true',
      Unicode: '[true, 2, 0]',
      'the Unicode flag': /^IllegalArgumentException/,
      'a Xerces feature': /^ParserConfigurationException/,
      XPath: 'News',
      'DOM as text': 'true',
      "SAX's local names": '[feed, item]',
      'pull parser': 'KXmlParser',
      JSON: 'null {"b":"\\/","a":1}',
    });
  });

  it('names the JDK as a possible cause of a crash in its code, and of no other', async () => {
    const crashOf = async (subject: string) => {
      // The app may be gone before its start is confirmed.
      await start(subject).catch(() => {});
      await session.browser.waitUntil(async () => (await session.log()).some((line) => line.includes('it crashed')));
      return (await session.log()).join('\n');
    };
    assert.match(await crashOf('crash-in-jdk'), /the parsing of URIs is the JDK's, which may be the cause.*--device/);
    assert.doesNotMatch(await crashOf('crash-in-app'), /JDK/);
  });

  describe('the Keystore', () => {
    const masterKey = '[_androidx_security_master_key_]';
    const secrets = (keys: string, visits: string) => ({
      'keys at the start': keys,
      visits,
      file: 'Dear reader',
      'file is readable': 'false',
    });

    it('keeps encrypted preferences and files through a restart and an update, until the data goes', async () => {
      const app = await testApp('java-library');
      assertReport(await reportOn('secrets'), secrets('[]', '1'));
      await session.mobile('installApp', { appPath: app });
      assertReport(await reportOn('secrets'), secrets(masterKey, '2'));
      await session.mobile('clearApp', { appId: session.appId });
      assertReport(await reportOn('secrets'), secrets('[]', '1'));
      await session.mobile('removeApp', { appId: session.appId });
      await session.mobile('installApp', { appPath: app });
      assertReport(await reportOn('secrets'), secrets('[]', '1'));
    });

    it('holds the only key to them', async () => {
      await reportOn('secrets');
      const { visits, file } = await reportOn('lost-secrets');
      assert.match(visits, /^AEADBadTagException/);
      assert.match(file, /^AEADBadTagException/);
    });

    it('makes, imports and uses AES, HMAC, RSA and EC keys, and exports none', async () => {
      assertReport(await reportOn('keystore'), {
        'AES-GCM': 'hello',
        'AES-CBC': 'hello',
        "a secret key's bytes": 'null',
        'key info': '[gcm, 256, [GCM], 0]',
        // The second test case of the GCM specification, and the first of RFC 4231.
        'imported AES': '0388dace60b6a392f328c2b971b2fe78ab6e47d42cec13bdf53a67b21257bddf',
        'imported HMAC': 'b0344c61d8db38535ca8afceaf0bf12b881dc200c9833da726e9376c2e32cff7',
        'new HMAC': '32',
        'RSA by the old spec': 'hello',
        'its certificate': 'CN=Reader 10',
        "a private key's bytes": 'null',
        'RSA signatures': 'true true',
        'RSA-OAEP': 'hello',
        ECDSA: 'true',
        ECDH: 'true',
        'imported EC': 'true',
        'a trusted certificate': 'true null',
        TLS: 'CN=Server',
        aliases: '[gcm, hmac, imported, tls, trusted]',
      });
    });

    it('refuses what a phone refuses, with its exception', async () => {
      assertReport(await reportOn('refusals'), {
        'wrong purpose': /^InvalidKeyException: .* < Incompatible purpose/,
        'wrong block mode': /^InvalidKeyException: .* < Incompatible block mode/,
        'wrong padding': /^InvalidKeyException: .* < Incompatible padding mode/,
        ECB: /^InvalidAlgorithmParameterException: Randomized encryption/,
        'own IV': 'InvalidAlgorithmParameterException: Caller-provided IV not permitted',
        'no IV to decrypt': /^InvalidKeyException: IV required/,
        forged: /^AEADBadTagException/,
        'second use of an IV': /^IllegalStateException: IV has already been used/,
        expired: /^KeyExpiredException/,
        'not yet valid': /^KeyNotYetValidException/,
        'used up': /^KeyPermanentlyInvalidatedException/,
        replaced: /^KeyPermanentlyInvalidatedException/,
        'a new key after a refusal': '21',
        StrongBox: /^StrongBoxUnavailableException/,
        'lock screen': /^InvalidAlgorithmParameterException: .*Secure lock screen must be enabled/,
        fingerprint: /^InvalidAlgorithmParameterException: .*At least one biometric must be enrolled/,
        'wrong digest': /^InvalidKeyException: .* < Incompatible digest/,
        "OAEP's defaults": /^IllegalBlockSizeException/,
        attestation: /^ProviderException: .*cannot run key attestation.*--device/,
      });
    });
  });
});
