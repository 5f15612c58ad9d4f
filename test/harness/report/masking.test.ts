import assert from 'node:assert/strict';
import fc from 'fast-check';
import { toStored } from '../../../harness/report/results/format.js';
import { maskSecrets } from '../../../harness/report/results/mask.js';
import { buildTimeline } from '../../../harness/trace/timeline.js';
import { told } from '../../support/story.js';

const jwt = ['{"alg":"none"}', '{"sub":"reader"}', 'signed']
  .map((part) => Buffer.from(part).toString('base64url'))
  .join('.');

describe('masking', () => {
  const masked = {
    'https://api.example.test/a?page=2&api_key=k1&key=AIza0123456789#top':
      'https://api.example.test/a?page=2&api_key=[masked-1]&key=[masked-2]#top',
    'https://reader:pw@api.example.test/': 'https://reader:[masked-1]@api.example.test/',
    'grant_type=password&user%5Bpassword%5D=a%26b&x=1': 'grant_type=password&user%5Bpassword%5D=[masked-1]&x=1',
    '{"accessToken":"a\\"b","pin":1234,"token_type":"Bearer"}':
      '{"accessToken":"[masked-1]","pin":"[masked-2]","token_type":"Bearer"}',
    '{"tokens": ["one", "two"], "next": "three"}': '{"tokens": ["[masked-1]", "[masked-2]"], "next": "three"}',
    '{"body":"{\\"password\\":\\"pw\\"}"}': '{"body":"{\\"password\\":\\"[masked-1]\\"}"}',
    '{"refresh_token":"cut short he': '{"refresh_token":"[masked-1]',
    '<login><password>p w</password></login>': '<login><password>[masked-1]</password></login>',
    '<wsse:Password>p w</wsse:Password>': '<wsse:Password>[masked-1]</wsse:Password>',
    '/in?2fa_token=t1&token[]=t2': '/in?2fa_token=[masked-1]&token[]=[masked-2]',
    'form-data; name="password"\r\nContent-Length: 3\r\n\r\np w\r\n--':
      'form-data; name="password"\r\nContent-Length: 3\r\n\r\n[masked-1]\r\n--',
    "expected { password: 'p w' }": "expected { password: '[masked-1]' }",
    'D OkHttp: Authorization: Bearer opaque-1': 'D OkHttp: Authorization: Bearer [masked-1]',
    'D OkHttp: Cookie: a=1; b=2': 'D OkHttp: Cookie: [masked-1]',
    'Login(user=reader, password=hunter)': 'Login(user=reader, password=[masked-1])',
    [`signed in with ${jwt} just now`]: 'signed in with [masked-1] just now',
  };
  for (const [text, expected] of Object.entries(masked)) {
    it(`masks ${JSON.stringify(text)}`, () => assert.equal(maskSecrets(text), expected));
  }

  it('leaves alone what only looks like a secret', () => {
    for (const text of [
      'Bearer error="invalid_token", error_description="The token has expired"',
      'Refused the token: expired. Basic authentication is off.',
      '{"author":"Club office","key":"colour","code":404,"nextPageToken":"abc123","token":null,"auth":true}',
      '{"session":{"court":3}}',
    ]) {
      assert.equal(maskSecrets(text), text);
    }
  });

  it("keeps a header's scheme and a cookie's name, and numbers equal secrets alike", () => {
    const headers = {
      authorization: `Basic ${Buffer.from('reader:open-sesame').toString('base64')}`,
      cookie: 'sid=abcdef; lang=english',
      'set-cookie': ['sid=ghijkl; Path=/'],
    };
    assert.deepEqual(maskSecrets({ headers, log: ['abcdef became ghijkl, in english, by open-sesame'] }), {
      headers: {
        authorization: 'Basic [masked-1]',
        cookie: 'sid=[masked-3]; lang=[masked-4]',
        'set-cookie': ['sid=[masked-5]; Path=/'],
      },
      log: ['[masked-3] became [masked-5], in english, by [masked-2]'],
    });
  });

  it('leaves a timeline whole, even when a secret is one of its words or part of a host', () => {
    const recording = told((story) =>
      story
        .request('POST /in?token=abcdef')
        .attempt()
        .arrive({ tag: undefined, body: 'password=request&secret=example' })
        .received(200)
        .end(),
    );
    const [request, ...others] = buildTimeline(toStored({ title: '', recording }).recording).requests;
    assert.deepEqual(
      [request.url, request.arrivals.length, others],
      ['https://api.example.test/in?token=[masked-1]', 1, []],
    );
  });

  it("masks a test's titles, its error and its stack, and a sentence in one of our own fields", () => {
    const said = `with ${jwt} at https://ann:pw-1@shop.test`;
    const error = { message: `Refused ${said}`, stack: `Error: Refused ${said}\n    at /app/token.ts:3:5` };
    const stored = toStored({ title: `signs in ${said}`, suite: [said], error, recording: told(() => {}) });
    assert.doesNotMatch(JSON.stringify([stored, maskSecrets({ reason: said, result: { said } })]), /eyJ|pw-1/);
    assert.match(stored.error?.stack ?? '', /at \/app\/token\.ts:3:5$/);
  });

  it('masks the view tree, and leaves the pictures whole', () => {
    const view = (className, rest) => ({
      className,
      bounds: { left: 0, top: 0, right: 9, bottom: 9 },
      depth: 0,
      ...rest,
    });
    const views = [
      view('EditText', { text: 'p"w', isPassword: true, selector: 'android=new UiSelector().text("p\\"w")' }),
      view('EditText', { id: 'pin', text: '1234', selector: 'id=pin' }),
      view('TextView', { id: 'api_key', text: 'k3y-of-the-reader' }),
      view('TextView', { text: 'Hello open-sesame', description: jwt, selector: `~${jwt}` }),
      view('TextView', { id: 'forgot_password', text: 'Forgot it?' }),
    ];
    const recording = told((story) => story.request('POST /in').fetch({ body: 'password=open-sesame' }).end());
    const stepScreens = [{ at: 1, screenshot: `AAAA${jwt}` }];
    const stored = toStored({ title: '', recording, views, stepScreens });
    assert.deepEqual(
      stored.views?.map(({ text, selector }) => [text, selector].join(' ').replace(/-\d/g, '')),
      ['[masked] ', '[masked] id=pin', '[masked] ', 'Hello [masked] ~[masked]', 'Forgot it? '],
    );
    assert.doesNotMatch(JSON.stringify(stored.views), /eyJ/);
    assert.deepEqual(stored.stepScreens, stepScreens);
  });

  it('lets no spelling of a password through, wherever else it turns up', () => {
    const passwords = fc.string({ unit: 'grapheme-ascii', maxLength: 12 }).map((middle) => `Zq${middle}#Zq7`);
    const property = fc.property(passwords, fc.boolean(), (password, asJson) => {
      const body = asJson ? JSON.stringify({ password }) : new URLSearchParams({ password }).toString();
      const recording = told((story) => {
        story.request('POST /in').fetch({ body, reply: JSON.stringify({ wrong: password }) });
        story.event('log', { message: `typed ${password}` }).request(`GET /echo/${encodeURIComponent(password)}`);
      });
      const stored = toStored({ title: password, recording, error: { message: `got ${password}` }, log: [password] });
      assert.doesNotMatch(JSON.stringify(stored), /Zq/);
    });
    fc.assert(property, { seed: 9, numRuns: 300 });
  });
});
