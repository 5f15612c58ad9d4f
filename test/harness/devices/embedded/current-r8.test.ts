import { testCurrentApp } from './current-app.js';

describe('the R8 build of a current app', function () {
  testCurrentApp(this, 'current-r8');
});
