import assert from 'node:assert/strict';
import { maskSecrets } from '../../harness/report/results/mask.js';
import { Secrets } from '../../server/record/secrets.js';

const secret = 'Qz7x9wQz';
const recorded = (text: string, options = {}) => new Secrets(options).body(Buffer.from(text)).toString();
const users = { report: maskSecrets<string>, recording: recorded };

/** `§` stands for the secret. Everything that is spelt `plain` must stay. */
const shapes = [
  '<password type="plain">§</password>',
  '<a:Password a:Type="plain">\n  §\n</a:Password>',
  '<token><![CDATA[§ <b> §]]></token><b>plain</b>',
  '<PASSWORD><!-- plain -->§<![CDATA[§]]]]><![CDATA[>§]]><b/>§</password>',
  '<note><![CDATA[<pin>§</pin> plain]]></note>',
  '<credentials user="§"><login><word>§</word></login></credentials><b>plain</b>',
  '<input type="hidden" name="csrf_token" value="§"> plain',
  "<label><INPUT VALUE='§>' data-x=plain NAME=_token> plain</label>",
  '<input type=password value=§ /><input name=town value=plain>',
  '<meta content="§" name="csrf-token"><meta name="title" content="plain">',
  '<textarea name="api_key">§</textarea><a name="token">plain</a>',
  '<add key="ClientSecret" value="§"/>',
  '<param><name>password</name><value><string>§</string></value></param><value>plain</value>',
  '<dict><key>Token</key><string>§</string><key>Town</key><string>plain</string></dict>',
  '[{"name":"password","value":"§"},{"name":"town","value":"plain"}]',
  '{"value":"§","key":"X-Api-Key","about":"plain"}',
  '{"fieldName":"otp","values":["§","§2"]}',
  '{"token":{"type":"plain","parts":[{"a":"§"},["§2"]]},"next":"plain"}',
  '{"tokens":[{"web":"§"}],"user":{"credentials":{"a":{"b":"§"}},"town":"plain"}}',
  "sent secrets: { mail: '§', deep: { a: ['§2'] } } to plain",
  '{"headers":[["X-Auth-Token","§"],["Accept","plain"]],"tokenList":["§2"]}',
  'a: 1\ncredentials:\n  user: §\n  more:\n  - "§2"\ntown: plain',
  'credentials.user=§&town=plain',
  'sent Bearer Qzxwabcd, then Basic Qzp4eXo= in plain',
  '{"session":{"id":"§","court":"plain"}}',
  '{"password2":"§","newPassword_1":"§2","token_value":"§3","password_hint":"plain"}',
  'credentials%5Buser%5D=§&pass1=§2&town=plain',
  '/in?next=/a?token=§&b=plain',
  'see https://ann:§@shop.test/plain',
  'postgres://ann:a@§@db.test/plain',
  'https://0123456789§@git.test/plain',
  'call it with Bearer §. It is plain',
  'Authorization: Bearer QzxwQz\nAccept: plain',
  'Content-Disposition: form-data; name="password"\r\n\r\n§ too\r\n--plain',
  'town: plain\npassword: §\n',
  'plain ghp_§§§',
  '-----BEGIN RSA PRIVATE KEY-----\nProc-Type: 4,ENCRYPTED\n\n§\n-----END RSA PRIVATE KEY-----\nplain',
  'plain eyJhbGciOiJkaXIifQ..§§.§.§§',
].map((shape) => shape.replaceAll('§', secret));

const carriers: Record<string, (text: string) => string> = {
  'as it is': (text) => text,
  'in a JSON string': (text) => JSON.stringify({ body: text }).replaceAll('/', '\\/').replaceAll('<', '\\u003c'),
  'in JSON in JSON': (text) => JSON.stringify([JSON.stringify({ body: text })]),
  'in a parameter': (text) => `/a?state=${encodeURIComponent(text)}`,
  'in an attribute': (text) => `<p data-state="${text.replace(/[&"<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)}"></p>`,
};

describe('the secret finder', () => {
  const count = (text: string) => text.split('plain').length;
  for (const shape of shapes) {
    it(`finds the secrets in ${JSON.stringify(shape)}`, () => {
      for (const [user, clean] of Object.entries(users)) {
        for (const [where, carry] of Object.entries(carriers)) {
          const cleaned = clean(carry(shape));
          assert.doesNotMatch(cleaned, /Qz/, `for a ${user}, ${where}: ${cleaned}`);
          assert.equal(count(cleaned), count(shape), `for a ${user}, ${where}: ${cleaned}`);
          if (where.includes('JSON')) JSON.parse(cleaned);
        }
      }
    });
  }

  it('finds for the report what is cut short, or logged without quotes', () => {
    for (const text of [
      '{"token":{"a":["§',
      '<secrets><a><![CDATA[§',
      '<input name="pin" value="§',
      '{name=password, value=§}',
    ])
      assert.doesNotMatch(maskSecrets(text.replace('§', secret)), /Qz/);
  });

  it('leaves alone what only looks like these', () => {
    for (const text of [
      '<p>Send <token> first.</p><b>Then wait.</b>',
      '{"name":"Season pass","value":"120"}',
      '{"required":["password","email"],"nextPageToken":{"at":"p2"},"session1":"Morning"}',
      'The Bearer scheme, or Bearer authentication, at https://shop.test:8443?mail=ann@shop.test',
    ]) {
      for (const clean of Object.values(users)) assert.equal(clean(text), text);
    }
  });

  it("leaves a script's functions whole in a recording", () => {
    const script = 'if(a){this.token=function(){return"none"},this.credentials=b||"omit"}';
    assert.equal(recorded(script), script);
  });

  it('does not seek an ordinary word or a URL elsewhere, just because it was nested in a secret', () => {
    const text = `{"token":{"a":"active","b":"https://shop1.test","c":"${secret}"},"d":"active https://shop1.test ${secret}"}`;
    for (const clean of Object.values(users))
      assert.match(JSON.parse(clean(text)).d, /^active https:\/\/shop1\.test (\[masked|redacted)/);
  });

  it('keeps a recording usable: numbers stay numbers, and --keep and --redact reach what is nested', () => {
    const text = '{"token":{"expires_in":60,"n":7,"symbol":"ETH"},"bank":{"a":"b"}}';
    assert.equal(
      recorded(text, { keep: ['symbol'], redact: ['bank'] }),
      '{"token":{"expires_in":60,"n":0,"symbol":"ETH"},"bank":{"a":"redacted-bank"}}',
    );
  });

  // At this size, a search that is quadratic runs for many minutes.
  it('gets through half a megabyte of any one piece', function () {
    this.timeout(120_000);
    for (const piece of [
      'eyJ-',
      '/key=',
      '?a=',
      '<token>',
      '<a><![CDATA[',
      '</a>',
      '{"token":',
      '[',
      'Bearer+',
      '\\"',
      '%25',
    ])
      assert.match(maskSecrets(`pin=123456 ${piece.repeat(500_000 / piece.length)}`), /^pin=\[masked-1\] /);
  });
});
