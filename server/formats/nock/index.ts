export { toNockDefinitions, type ExportOptions, type NockDefinition } from './export.js';
export { interceptWithNock, type InterceptOptions, type Interception } from './intercept.js';
