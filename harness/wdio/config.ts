import { InputError } from '../../common/errors.js';
import { built } from '../../common/paths.js';
import { optionNames, withOverrides, type BackcourtOptions } from './options.js';
import { counted } from './runner/strays.js';
import { refuseIfOver } from './state.js';

export type BackcourtConfig = Partial<WebdriverIO.Config> & { backcourt: BackcourtOptions };

const serviceFile = built('harness/wdio/service.js');

/** Adds backcourt to a WebdriverIO config. The config's own services, hooks, reporters and capabilities stay. */
export function withBackcourt({ backcourt, ...config }: BackcourtConfig): WebdriverIO.Config {
  refuseMisplaced(config);
  const options = withOverrides(backcourt);
  const { mochaOpts = {}, services = [], transformRequest } = config;
  return {
    runner: 'local',
    framework: 'mocha',
    reporters: [['spec', { showPreface: false }]],
    logLevel: 'silent',
    waitforTimeout: 5000,
    waitforInterval: 50,
    // A repeated tap is worse than a failed one, and a dead device should be reported at once.
    connectionRetryCount: 0,
    autoXvfb: false,
    // Each worker waits this long at its end before it first asks its reporters.
    reporterSyncInterval: 5,
    capabilities: [{}],
    ...config,
    ...countedHooks(config),
    // The page's address must be printed at once, and a failure must stay one whatever was done in that page.
    ...(options.debug && { groupLogsByTestSpec: false, specFileRetries: 0 }),
    services: [...services, [serviceFile, options]],
    mochaOpts: { timeout: 60_000, ...mochaOpts, require: [mochaOpts.require ?? []].flat() },
    transformRequest: (request) => {
      refuseIfOver();
      return transformRequest ? transformRequest(request) : request;
    },
  };
}

function refuseMisplaced(config: Partial<WebdriverIO.Config>): void {
  // Many configs have a `debug` of their own, for Node's inspector.
  const misplaced = optionNames.find((name) => name in config && name !== 'debug');
  if (misplaced)
    throw new InputError(`"${misplaced}" is one of backcourt's options. Write: backcourt: { ${misplaced}: ... }`);
  const ofFindings = ['rules', 'allow', 'refreshRoute'].find((name) => name in config);
  if (ofFindings) throw new InputError(`"${ofFindings}" belongs in backcourt: { findings: { ${ofFindings}: ... } }`);
  const { framework = 'mocha' } = config;
  if (framework !== 'mocha')
    throw new InputError(`The framework "${framework}" would run none of backcourt's checks. Use mocha.`);
}

function countedHooks(config: object): object {
  const hooks = Object.entries(config).filter(([name]) => /^(before|after|on[A-Z])/.test(name));
  const wrap = (name: string, hook: unknown): unknown =>
    typeof hook === 'function' ? counted(name, hook as () => unknown) : hook;
  return Object.fromEntries(
    hooks.map(([name, hook]) => [name, Array.isArray(hook) ? hook.map((each) => wrap(name, each)) : wrap(name, hook)]),
  );
}

/** The options that `withBackcourt` put into a config, if it was used. */
export function optionsOf({ services = [] }: Partial<WebdriverIO.Config>): BackcourtOptions | undefined {
  const entry = services.find((service) => Array.isArray(service) && service[0] === serviceFile);
  return (entry as [string, BackcourtOptions] | undefined)?.[1];
}

/** The audit runs specs in its own way, and so saves no test and writes its own report. */
export const auditMark = { backcourtAudit: true };

export const isAudit = (config: WebdriverIO.Config): boolean => 'backcourtAudit' in config;
