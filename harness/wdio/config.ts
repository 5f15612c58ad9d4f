import { built } from '../../common/paths.js';
import { withOverrides, type BackcourtOptions } from './options.js';
import { refuseIfAbandoned } from './state.js';

export type BackcourtConfig = Partial<WebdriverIO.Config> & { backcourt: BackcourtOptions };

const serviceFile = built('harness/wdio/service.js');
const hooksFile = built('harness/wdio/hooks.js');

/** Adds backcourt to a WebdriverIO config. The config's own services, hooks, reporters and capabilities stay. */
export function withBackcourt({ backcourt, ...config }: BackcourtConfig): WebdriverIO.Config {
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
    capabilities: [{}],
    ...config,
    services: [...services, [serviceFile, options]],
    mochaOpts: { timeout: 60_000, ...mochaOpts, require: [hooksFile, ...[mochaOpts.require ?? []].flat()] },
    transformRequest: (request) => {
      refuseIfAbandoned();
      return transformRequest ? transformRequest(request) : request;
    },
  };
}

/** The options that `withBackcourt` put into a config, if it was used. */
export function optionsOf({ services = [] }: Partial<WebdriverIO.Config>): BackcourtOptions | undefined {
  const entry = services.find((service) => Array.isArray(service) && service[0] === serviceFile);
  return (entry as [string, BackcourtOptions] | undefined)?.[1];
}

/** The audit runs specs under hooks of its own, and so saves no test and writes its own report. */
export function usesTestHooks({ mochaOpts }: WebdriverIO.Config): boolean {
  return [mochaOpts?.require].flat().includes(hooksFile);
}
