// npm runs this when packing and when installing from a git URL, which need a build. It also runs it after a plain
// install in a clone, which should stay quick and need no JDK.
import { realpathSync } from 'node:fs';
import { buildToShip } from './lib/build.js';
import { main, root } from './lib/process.js';

const { npm_command: command, npm_config_local_prefix: project = root } = process.env;
const isPacking = ['pack', 'publish'].includes(command);
const isDependency = realpathSync(project) !== realpathSync(root);
if (isPacking || isDependency) await main(buildToShip);
