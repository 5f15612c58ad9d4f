const loopback = ['127.0.0.1', 'localhost', '::1', '[::1]'];

/**
 * Keeps loopback away from any proxy that the environment names, for this process and those it starts. WebdriverIO reads
 * only `NO_PROXY`, once, as it loads; Appium's HTTP client prefers the other two.
 */
export function bypassProxyForLoopback(env = process.env): void {
  if (!Object.keys(env).some((name) => /^(npm_config_)?((https?|all)_)?proxy$/i.test(name) && env[name])) return;
  const before = { ...env };
  for (const name of [
    'NO_PROXY',
    'no_proxy',
    ...Object.keys(env).filter((key) => /^npm_config_no_proxy$/i.test(key)),
  ]) {
    const hosts = (before[name] || before.NO_PROXY || before.no_proxy || '').split(/[\s,;]+/).filter(Boolean);
    // Most programs take a star only if it stands alone. WebdriverIO does not take it at all.
    const exemptsAll = name !== 'NO_PROXY' && hosts.includes('*');
    env[name] = exemptsAll ? '*' : [...new Set([...hosts, ...loopback])].join(',');
  }
}
