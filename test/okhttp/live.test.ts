import { appSession } from '../support/app-session.js';
import { usePhones } from '../support/phones.js';
import { testApp } from '../support/test-apps.js';
import { eventStreamTests } from './live/event-streams.js';
import { http2Tests } from './live/http2.js';
import { liveScreen } from './live/screen.js';
import { webSocketTests } from './live/websockets.js';

function liveTests(build: 'current' | 'current-r8', pushes: number, device?: () => string) {
  const app = appSession(() => testApp(build), device, { http2: true });
  const screen = liveScreen(app, pushes);
  describe('a WebSocket', () => webSocketTests(screen));
  describe('an event stream', () => eventStreamTests(screen));
  describe('HTTP/2', () => http2Tests(app));
}

describe('streams and HTTP/2', function () {
  this.timeout(180_000);

  describe('in a debug build:', () => liveTests('current', 200));
  describe('in an R8 build:', () => liveTests('current-r8', 30));
  describe('through adb and UiAutomator2:', () => {
    const desk = usePhones();
    // A suite of its own, so that the session ends first. It would start the adb server again.
    describe('in a debug build:', () => liveTests('current', 30, () => desk.phone.serial));
  });
});
