// The launcher's side: each worker that WebdriverIO asks for starts from the pack, and if it can, ahead of time.
import { fork, type ChildProcess, type ForkOptions } from 'node:child_process';
import { once } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import LocalRunner from '@wdio/local-runner';
import { ProcessFactory } from '@wdio/xvfb';
import { built } from '../../../common/paths.js';
import { runFolderVariable, specPath, specsOf } from '../results/specs.js';
import type { Assignment } from './main.js';
import { allowsPack } from './node-options.js';
import { ensurePack } from './pack-cache.js';
import { stampOf } from './pack.js';
import { tsconfigTexts } from './tsconfig.js';

/** How WebdriverIO would start a worker, less the variables that differ for each. */
interface Recipe extends ForkOptions {
  script: string;
  args: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
}

/** No packed module reads these as it loads. */
const lateVariables = ['WDIO_WORKER_ID', 'WDIO_LOG_PATH', runFolderVariable];

export class Supply {
  /** With the spec files that no worker has been asked for yet. */
  #run?: { config: WebdriverIO.Config; waiting: Set<string> };
  #pack?: string;
  #packing?: Promise<string | undefined>;
  #lastRecipe?: Recipe;
  /** With all that it has taken in so far. If any of that has changed, it is of no use. */
  #spare?: { child: ChildProcess; intake: unknown };

  /** May be called ahead of `beginRun`, so that a pack is made or checked while something else is waited for. */
  prepare(): Promise<string | undefined> {
    return (this.#packing ??= allowsPack(process.env) ? ensurePack().catch(withoutPack) : Promise.resolve(undefined));
  }

  async beginRun(config: WebdriverIO.Config): Promise<void> {
    this.#run = { config, waiting: new Set(await specsOf(config)) };
    // With a virtual display, a worker is started by another program.
    this.#pack = config.autoXvfb === false ? await this.prepare() : undefined;
  }

  noteStart(specs: string[]): void {
    for (const spec of specs) this.#run?.waiting.delete(specPath(this.#run.config, spec));
  }

  async endRun(): Promise<void> {
    this.#run = this.#packing = undefined;
    await this.#dropSpare();
  }

  /** Starts a worker like the last one. It ends with this process, if nothing has asked for it. */
  startSpare(): void {
    const recipe = this.#lastRecipe;
    if (recipe && !this.#spare) this.#spare = { intake: this.#intakeOf(recipe), child: this.#start(recipe) };
  }

  /** Undefined leaves it to WebdriverIO. */
  take(script: string, args: string[], { cwd, env = {}, ...options }: ForkOptions): ChildProcess | undefined {
    this.#lastRecipe = undefined;
    if (!this.#run || !this.#pack || !allowsPack(env, options.execArgv)) return undefined;
    const early = Object.fromEntries(Object.entries(env).filter(([name]) => !lateVariables.includes(name)));
    const late = Object.fromEntries(Object.entries(env).filter(([name]) => lateVariables.includes(name)));
    const recipe = (this.#lastRecipe = { ...options, script, args, cwd: String(cwd), env: early });
    const spare = this.#spare;
    const fits = spare?.child.connected && isDeepStrictEqual(spare.intake, this.#intakeOf(recipe));
    if (!fits) void this.#dropSpare();
    this.#spare = undefined;
    const child = fits ? spare.child : this.#start(recipe);
    child.send({ env: late } satisfies Assignment);
    if (this.#run.waiting.size > 0) this.startSpare();
    return child;
  }

  #intakeOf(recipe: Recipe): unknown {
    return [recipe, stampOf(this.#pack ?? ''), tsconfigTexts(recipe.cwd, recipe.env)];
  }

  #start({ script, args, ...options }: Recipe): ChildProcess {
    const child = fork(built('harness/wdio/workers/main.js'), [this.#pack ?? '', script, ...args], options);
    // WebdriverIO listens once it has the process. A spare that could not start is not connected, and is passed over.
    return child.on('error', () => undefined);
  }

  async #dropSpare(): Promise<void> {
    const child = this.#spare?.child;
    this.#spare = undefined;
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }
}

function withoutPack(error: Error): undefined {
  console.error(`Each spec file will start slowly, since its modules could not be cached: ${error.message}`);
}

/** One for the process, since a spare may wait from one run to the next. */
export const supply = new Supply();
// A spare that is still starting does not yet watch this process, and Node hangs if its folder is deleted just then.
process.once('exit', () => void supply.endRun());

// WebdriverIO has no hook for either of these. If a project has a second copy of it, that copy works as it always does.
const factory = ProcessFactory.prototype;
const createWorkerProcess = Reflect.get(factory, 'createWorkerProcess');
factory.createWorkerProcess = async function (script, args, options) {
  return supply.take(script, args, options) ?? createWorkerProcess.call(this, script, args, options);
};

const shutdown = Reflect.get(LocalRunner.prototype, 'shutdown');
LocalRunner.prototype.shutdown = async function () {
  // It would wait a quarter of a second before it looks.
  return Object.values(this.workerPool).every(({ isKilled }) => isKilled) || shutdown.call(this);
};
