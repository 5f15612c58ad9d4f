export { jaywayTest } from './jayway.js';
export { parseTemplate } from './template/parse.js';
export { WireMockTemplates } from './template/templates.js';
