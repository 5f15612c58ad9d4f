import assert from 'node:assert/strict';
import { compare } from '../../../harness/commands/doctor/conformance/compare.js';
import { Project } from '../../support/cli.js';

function playback(looks: Record<string, string[]>, failure?: string) {
  return { observations: Object.entries(looks).map(([after, facts]) => ({ after, facts })), failure, evidence: '' };
}

function differenceOf(embedded: ReturnType<typeof playback>, device: ReturnType<typeof playback>) {
  const difference = compare('a scenario', embedded, device);
  return difference && [difference.steps, difference.onlyEmbedded, difference.onlyDevice];
}

describe('comparing two devices', () => {
  const whole = playback({ launch: ['one'], tap: ['one', 'two'], back: ['one', 'two'] });

  it('finds nothing where every look is the same', () => assert.equal(differenceOf(whole, whole), undefined));

  it('reports what came late, though the devices agree in the end', () => {
    const late = playback({ launch: ['one'], tap: ['one'], back: ['one', 'two'] });
    assert.deepEqual(differenceOf(whole, late), [['launch', 'tap'], ['two'], []]);
  });

  it('tells twice from once', () => {
    const difference = differenceOf(playback({ launch: ['crash'] }), playback({ launch: ['crash', 'crash'] }));
    assert.deepEqual(difference, [['launch'], [], ['crash']]);
  });

  it('reports where one broke off', () => {
    const broken = playback({ launch: ['one'] }, 'tap: no such view');
    assert.deepEqual(differenceOf(whole, broken), [['launch', 'tap'], [], ['broke off: tap: no such view']]);
  });

  it('does not take the same failure on both for agreement', () => {
    const broken = playback({}, 'launch: no answer');
    assert.deepEqual(differenceOf(broken, broken), [
      [],
      ['broke off: launch: no answer'],
      ['broke off: launch: no answer'],
    ]);
  });

  for (const [args, message] of [
    [[], /Name it once, with --device/],
    [['--device', 'embedded'], /Name it once, with --device/],
    [['app.apk', '--device', 'R58M12AB'], /Leave out the APK and --fixtures/],
  ] as const) {
    it(`is refused with "${args.join(' ')}"`, async () => {
      const { code, output } = await new Project().backcourt('doctor', '--conformance', ...args).ended;
      assert.equal(code, 2);
      assert.match(output, message);
    });
  }
});
