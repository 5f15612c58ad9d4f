import assert from 'node:assert/strict';
import loose from 'node:assert';
import { expect } from 'expect';
import { jobSummary } from '../../../harness/report/job-summary.js';
import { emptyTrace, toStored } from '../../../harness/report/results/format.js';
import { viewTest } from '../../../harness/report/view/test.js';
import { explanationOf } from '../../../harness/wdio/failure.js';

const fields = (count, last) => ({
  ...Object.fromEntries(Array.from({ length: count }, (_, n) => [`field${n}`, `value ${n}`])),
  zone: last,
});
const long = (middle) => `${'a'.repeat(5000)}${middle}${'z'.repeat(5000)}`;
const lines = (count, text) => Array.from({ length: count }, (_, n) => `${text} ${n}\n`).join('');
const fail = (message) => () => {
  throw new Error(message);
};

const failures = {
  toEqual: () => expect(fields(30, 'north')).toEqual(fields(30, 'south')),
  'toEqual of long strings': () => expect(long('north')).toEqual(long('south')),
  'toEqual of fields with long strings': () =>
    expect({ a: long('1'), b: long('north') }).toEqual({ a: long('2'), b: long('south') }),
  'assert.deepEqual': () => assert.deepEqual(fields(30, 'north'), fields(30, 'south')),
  'the loose assert.deepEqual': () => loose.deepEqual(fields(300, 'north'), fields(300, 'south')),
  'an error of many lines': fail(`${lines(150, 'row')}north is not south\n${lines(150, 'row')}`),
  'a diff with all its context': fail(`${lines(3000, '  same')}- south\n+ north\n${lines(3000, '  same')}`),
  'a list below a long diff': fail(
    `- south\n${lines(50, '  same')}\nOn screen:\n${lines(5, '  view')}  north\n${lines(5, '  view')}`,
  ),
  'two values amid much else': fail(`${lines(3000, 'row')}Expected: south\nReceived: north\n${lines(3000, 'row')}`),
  'a diff whose sides are far apart': fail(`- south\n${lines(3000, '- old')}+ north\n${lines(3000, '+ new')}`),
};

describe("a failure's difference", () => {
  for (const [name, claim] of Object.entries(failures)) {
    it(`is in the page, the list and the job's summary, for ${name}`, () => {
      let error;
      assert.throws(claim, (thrown) => !!(error = { message: thrown.message, explanation: explanationOf(thrown) }));
      const { summary, view } = viewTest(toStored({ title: name, recording: emptyTrace(), error }));
      const job = jobSummary({ title: '', facts: [], warnings: [], tests: [summary] }, 'report.html');
      for (const text of [view.error.headline, summary.cause, job]) {
        assert.ok(text.includes('north') && text.includes('south'), text);
        assert.ok(text.length < 13_000);
      }
    });
  }

  it('is whole where a finding is the cause', () => {
    const findings = [{ rule: 'unmatched', message: 'No stub.\n  path: differs', harm: '', fix: '', requests: [] }];
    assert.equal(
      viewTest(toStored({ title: '', recording: emptyTrace(), findings })).summary.cause,
      findings[0].message,
    );
  });
});
