import './matchers/all.js';

export { app } from './app.js';
export { backend } from './backend.js';
export { clock } from './clock.js';
export { withBackcourt } from './config.js';
export type { BackcourtOptions } from './options.js';
export type { LaunchOptions } from '../session/intent.js';
export type { ProbeEvent } from '../trace/events.js';
export type { Finding, RuleName } from '../trace/findings.js';
export type { Attempt, PoolView, Timeline, TimelineRequest } from '../trace/types.js';
