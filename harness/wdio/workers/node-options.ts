/** What WebdriverIO adds for each worker. */
const added = /--import \S*\/tsx\/dist\/loader\.mjs|--enable-source-maps/g;

/** Flags that run no code, and leave it as it is which file a specifier stands for. */
const inert = /^--(max[-_](old|semi)[-_]space[-_]size|dns-result-order|use-\w+-ca|no-warnings|no-deprecation)(=|$)/;

/** The flags in `NODE_OPTIONS` that came from the user. */
export function ownNodeOptions({ NODE_OPTIONS = '' }: NodeJS.ProcessEnv): string[] {
  return NODE_OPTIONS.replace(added, '').split(/\s+/).filter(Boolean);
}

/** A preload, a loader, a debugger or a coverage tool has to see each module load, and at the usual time. */
export function allowsPack(env: NodeJS.ProcessEnv, execArgv: string[] = []): boolean {
  return !env.NODE_V8_COVERAGE && execArgv.length === 0 && ownNodeOptions(env).every((flag) => inert.test(flag));
}
