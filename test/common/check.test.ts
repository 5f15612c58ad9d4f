import assert from 'node:assert/strict';
import { check } from '../../common/check.js';
import * as is from '../../common/shape.js';

const options = is.someOf({
  status: is.whole(100, 999),
  times: is.either(is.whole(0), is.someOf({ atLeast: is.whole(0), atMost: is.whole(0) })),
  error: is.oneOf('ServerError', 'ClientErrors', 'ClientError'),
  range: is.limited(is.fields({ from: is.number(), to: is.number() }), 'a rising range', ({ from, to }) => from <= to),
  tags: is.listOf(is.either(is.string, is.regExp)),
  extras: is.byName(is.string),
  then: is.func(),
});

describe('check', () => {
  it('returns a value that fits, with undefined for an option that is left out', () => {
    const given = { status: undefined, times: { atMost: 1 }, tags: ['a', /b/], then: () => 1 };
    assert.equal(check('go', options, given), given);
  });

  const refusals: [unknown, string][] = [
    [{ stauts: 200 }, 'go: The field "stauts" is unknown. Did you mean "status"?'],
    [{ times: { atmost: 0 } }, 'go, in "times": The field "atmost" is unknown. Did you mean "atMost"?'],
    [{ error: 'ClientErorr' }, 'go: The error "ClientErorr" is unknown. Did you mean "ClientError"?'],
    [{ status: '404' }, 'go: "status" must be a whole number from 100 to 999, not "404".'],
    [{ times: NaN }, 'go: "times" must be a whole number from 0, or { atLeast, atMost }, not NaN.'],
    [{ range: { from: 2, to: 1 } }, 'go: "range" must be a rising range, not {"from":2,"to":1}.'],
    [{ range: { from: 2 } }, 'go: "range.to" is missing. Give a number.'],
    [{ tags: ['a', null] }, 'go: "tags[1]" must be text, or a RegExp, not null.'],
    [{ extras: { a: undefined } }, 'go: "extras.a" is missing. Give text.'],
    [{ extras: new Map() }, 'go: "extras" must be a map of names to values, not Map(0) {}.'],
    [Promise.resolve({}), 'go must be a map of fields, not a promise.'],
  ];
  for (const [given, message] of refusals) {
    it(`says: ${message}`, () => assert.throws(() => check('go', options, given), { name: 'InputError', message }));
  }
});
