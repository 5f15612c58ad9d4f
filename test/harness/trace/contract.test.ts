import assert from 'node:assert/strict';
import { runRules } from '../../../harness/trace/findings.js';
import { compileRoute } from '../../../server/match/route.js';
import { told } from '../../support/story.js';
import { failure } from '../wdio/judged.js';

/** A request for /0, /1 and so on, with each verdict. */
const withVerdicts = (...verdicts) =>
  told((s) =>
    verdicts.forEach((contract, index) => s.request(`GET /${index}`).fetch({ contract, stub: 'feed' }).end()),
  );
const judged = (...verdicts) => {
  const { findings, notJudged } = runRules(withVerdicts(...verdicts), {}, compileRoute);
  return [
    ...findings.map(({ rule, level, message }) => `${level} ${rule}: ${message}`),
    ...notJudged.map(({ rule, requests, why }) => `${rule} of ${requests} is not judged: ${why}`),
  ];
};
const [fits, elsewhere] = [{ result: 'fits' }, { result: 'elsewhere' }];

describe('the rules of a contract', () => {
  it('are quiet with no contract, and about other servers', () => {
    assert.deepEqual([judged(undefined), judged(fits, elsewhere)], [[], []]);
  });

  it("warn of a breach, and of a drift as the stub's own", () => {
    assert.deepEqual(judged({ result: 'breaks', breaches: ['one', 'two'] }, { ...fits, drift: ['three'] }), [
      'warn contract-breach: GET https://api.example.test/0 breaks the contract: one; two.',
      'warn stub-drift: The stub "feed" has drifted from the contract in its reply to GET https://api.example.test/1: three.',
    ]);
  });

  it('do not judge what was not checked, nor a run of which the contract covered nothing', () => {
    assert.deepEqual(judged({ result: 'unchecked', unchecked: ['XML'] }, { ...fits, replyUnchecked: ['large'] }), [
      'contract-breach of 1 is not judged: XML',
      'stub-drift of 2 is not judged: large',
    ]);
    assert.match(judged(elsewhere, elsewhere)[0], /^contract-breach of 1,2 is not judged: no request went to a server/);
  });

  it('let a claim of no breach pass only where the contract has covered a request', async () => {
    const claim = (timeline, ...more) =>
      failure('toHaveFinding', ['contract-breach', ...more], timeline, { isNot: true });
    assert.equal(await claim(withVerdicts(fits, elsewhere)), undefined);
    assert.match(await claim(withVerdicts(undefined)), /no verdict.*Name one with contract/);
    assert.match(await claim(withVerdicts()), /no verdict/);
    assert.match(await claim(withVerdicts(fits, elsewhere), { route: 'GET /1' }), /no verdict.*no request went/);
  });
});
