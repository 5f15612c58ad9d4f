import { testCurrentApp } from './current-app.js';

describe('the debug build of a current app', function () {
  testCurrentApp(this, 'current');
});
