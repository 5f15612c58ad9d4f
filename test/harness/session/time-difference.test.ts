import assert from 'node:assert/strict';
import { appSession } from '../../support/app-session.js';
import { usePhones } from '../../support/phones.js';
import { minifiedLateWork, testApp } from '../../support/test-apps.js';
import { clientScenes } from './time/client-scenes.js';
import { playForward, playInRealTime } from './time/play.js';
import { apart } from './time/scene.js';
import { timerScenes } from './time/timer-scenes.js';

const scenes = [...timerScenes, ...clientScenes];

describe('the same journeys in real time and run forward', function () {
  this.timeout(120_000);

  describe('as built', () => {
    const app = appSession(() => testApp('late-work'));

    for (const scene of scenes) {
      it(`agree on ${scene.title}`, async () => {
        const real = await playInRealTime(app.session, scene);
        await app.session.reset();
        assert.deepEqual(await playForward(app.session, scene), real);
      });
    }

    for (const scene of scenes.filter(({ journeys }) => Object.keys(journeys).length > 1).flatMap(apart)) {
      it(`needs no other journey’s timers for ${scene.title}`, () => playForward(app.session, scene));
    }
  });

  describe('after R8', () => {
    const app = appSession(minifiedLateWork);

    for (const scene of scenes) it(`runs ${scene.title}`, () => playForward(app.session, scene));
  });

  describe('through adb and UiAutomator2', () => {
    const desk = usePhones();

    describe('on a stand-in', () => {
      const app = appSession(
        () => testApp('late-work'),
        () => desk.phone.serial,
      );

      for (const scene of scenes) it(`runs ${scene.title}`, () => playForward(app.session, scene));
    });
  });
});
