// `npm run save:traces` replaces saved/ with traces from the probe as it is built now.
import { cpSync, rmSync } from 'node:fs';
import { savedFolder, takeTraces } from './real-traces.js';

const taken = await takeTraces();
rmSync(savedFolder, { recursive: true, force: true });
cpSync(taken, savedFolder, { recursive: true });
