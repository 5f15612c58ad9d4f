import assert from 'node:assert/strict';
import type { FaultName } from '../../../harness/commands/audit/faults.js';
import { auditJourney } from '../../../harness/commands/audit/loop.js';
import { summarise } from '../../../harness/commands/audit/summary.js';
import { judgeRuns } from '../../../harness/commands/audit/verdict.js';
import type { Journey } from '../../../harness/journey/journey.js';
import { journeyOfSteps } from '../../../harness/journey/steps.js';
import { appSession } from '../../support/app-session.js';
import { testApp } from '../../support/test-apps.js';
import { failure } from '../wdio/judged.js';

describe('a live screen', function () {
  this.timeout(600_000);
  const app = appSession(() => testApp('current'));
  const activity = '.live.LiveActivity';
  const url = 'https://api.example.com/events';

  /** What the audit's table has under the fault. */
  async function cellFor(extras: Record<string, string>, fault: FaultName = 'drop-stream'): Promise<string[]> {
    const { session } = app;
    const journey: Journey = {
      run(...args) {
        session.server.stub('/live', { webSocket: { steps: [{ text: 'hello' }] } });
        session.server.stub('/events', { eventStream: { steps: [{ text: 'hello' }] } });
        return journeyOfSteps({ activity, extras }, []).run(...args);
      },
    };
    session.crashIsFatal = () => false;
    const scope = { faults: [fault] };
    const runs = await auditJourney(session, journey, scope, {}, () => {});
    // As the next trial does, before the runs are judged.
    await session.reset();
    const { requests, findings } = summarise(judgeRuns(runs, {}), scope, () => ({ accepted: false, counts: true }));
    assert.deepEqual(
      findings.filter((finding) => !finding.fault),
      [],
    );
    return [...requests[0].faults[fault], ...(requests[0].partlyJudged ? ['n/j'] : [])];
  }

  const cases: Record<string, [Record<string, string>, string[]]> = {
    'a WebSocket that reconnects at once': [{ reconnect: 'tight' }, ['reconnect-loop']],
    'an event stream that reconnects at once': [{ reconnect: 'tight', url }, ['reconnect-loop']],
    'a WebSocket that backs off': [{ reconnect: 'backoff' }, []],
    'a listener that throws': [{ crashOnFailure: 'true' }, ['crash']],
  };
  for (const [name, [extras, rules]] of Object.entries(cases))
    it(`is audited, with ${rules.join() || 'no finding'} for ${name}`, async () =>
      assert.deepEqual(await cellFor(extras), rules));

  it('is judged as it stood, though a reset has since ended its socket', async () =>
    assert.deepEqual(await cellFor({ reconnect: 'backoff' }, 'close'), []));

  it("has its messages counted from each test's start, on a socket that stays open", async () => {
    const { session } = app;
    const socket = session.server.webSocket('/live', { steps: [{ text: 'one' }] });
    await session.launch({ activity, extras: { acknowledge: 'true' } });
    const claim = (...args: unknown[]) => failure('toHaveSentMessage', ['/live', ...args], session.timeline());
    assert.equal(await claim('got one', { times: 1 }), undefined);

    await session.beginTest();
    await socket.send('two');
    await session.idle();
    assert.equal(await claim('got two', { times: 1 }), undefined);
    assert.match(await claim('got one'), /0 such messages, of 1 that it sent/);
  });
});
