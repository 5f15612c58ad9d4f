import { buildToShip } from './lib/build.js';
import { main } from './lib/process.js';

await main(buildToShip);
