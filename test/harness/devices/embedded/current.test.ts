import { testCurrentApp } from './current-app.js';

describe('the debug build of a current app', () => testCurrentApp('current'));
