import { fileURLToPath } from 'node:url';
import { portablePath } from '../../../common/files.js';

/** How the launcher tells its workers where this run's files go. */
export const runFolderVariable = 'BACKCOURT_RUN_FOLDER';

export function specPath({ rootDir = '.' }: { rootDir?: string }, spec: string): string {
  return portablePath(spec.startsWith('file:') ? fileURLToPath(spec) : spec, rootDir);
}

/** The files that WebdriverIO will start workers for. It tells a service of each only as it starts it. */
export async function specsOf(config: WebdriverIO.Config): Promise<string[]> {
  const { ConfigParser } = await import('@wdio/config/node');
  // The parser cannot be handed a config that it has read already.
  const parser = new ConfigParser('');
  Object.assign(parser, { _config: config });
  const specs = (config.capabilities as WebdriverIO.Capabilities[]).flatMap((capabilities) =>
    parser.getSpecs(capabilities['wdio:specs'], capabilities['wdio:exclude']).flat(),
  );
  return [...new Set(specs.map((spec) => specPath(config, spec)))];
}
