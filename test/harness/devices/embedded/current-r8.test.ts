import { testCurrentApp } from './current-app.js';

describe('the R8 build of a current app', () => testCurrentApp('current-r8'));
