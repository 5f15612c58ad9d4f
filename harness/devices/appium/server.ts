import { fork } from 'node:child_process';
import { join } from 'node:path';
import { EnvironmentError } from '../../../common/errors.js';
import { packageRoot } from '../../../common/paths.js';

export interface AppiumOptions {
  /** Embedded devices to boot while Appium loads. */
  warmDevices?: string[];
  /** An APK to install on each of them. */
  warmApk?: string;
  /** Leaves the UiAutomator2 driver out, which saves the time to load it. */
  embeddedOnly?: boolean;
  /** Loopback by default. */
  host?: string;
  /** Added to this process's environment. */
  env?: NodeJS.ProcessEnv;
  /** A free one by default. */
  port?: number;
  logFile?: string;
}

export interface Appium {
  url: string;
  pid: number;
  /** Resolves, with the exit code or signal, when the server has gone. */
  exited: Promise<string>;
  /** Stops the server and its embedded devices. */
  stop(): Promise<void>;
}

/** What the child process tells its parent. */
export type AppiumNews = { port: number } | { failure: string };

const stopPatienceMs = 5000;

/** Starts Appium in a child process that ends when this one does. */
export async function startAppium(
  { env, ...options }: AppiumOptions = {},
  onDeath?: (message: string) => void,
): Promise<Appium> {
  const script = join(packageRoot, 'dist', 'harness', 'devices', 'appium', 'main.js');
  const child = fork(script, [JSON.stringify(options)], {
    execArgv: [],
    // A test runner's loader hooks would only slow the server down.
    env: {
      ...process.env,
      NODE_OPTIONS: process.env.NODE_OPTIONS?.replace(/--(import|loader)[= ]\S*tsx\S*/g, ''),
      ...env,
    },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let errors = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (errors = (errors + text).slice(-2000)));
  const exited = new Promise<string>((resolve) => {
    child.on('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    child.on('error', (error) => resolve(error.message));
  });
  let stopping = false;
  const stop = async (): Promise<void> => {
    stopping = true;
    if (child.connected) child.disconnect();
    const timer = setTimeout(() => child.kill('SIGKILL'), stopPatienceMs);
    await exited;
    clearTimeout(timer);
  };

  const news = await new Promise<AppiumNews>((resolve) => {
    child.once('message', (message) => resolve(message as AppiumNews));
    void exited.then((how) => resolve({ failure: `${how}\n${errors}`.trim() }));
  });
  if ('failure' in news) {
    await stop();
    throw new EnvironmentError(`Appium did not start: ${news.failure}`);
  }
  // Its clients would only report a refused connection. Ctrl-C reaches it too, and it then exits with 0.
  void exited.then(
    (how) => stopping || how === 'exit code 0' || onDeath?.(`Appium has died: ${how}\n${errors}`.trim()),
  );
  return { url: `http://${options.host ?? '127.0.0.1'}:${news.port}`, pid: child.pid ?? 0, exited, stop };
}
