import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findJava } from '../../../../common/processes/java.js';
import { freePort } from '../../../../common/processes/ports.js';
import { Project, start, type Run } from '../../../support/cli.js';

const project = join(import.meta.dirname, 'selenium');

/** Selenium Grid 4 on loopback: a hub, and a relay node for each Appium server, set up as docs/devices.md says. */
export class Grid {
  url = '';
  readonly #runs: Run[] = [];
  readonly #folder = new Project().folder;
  #common: string[] = [];

  async start(): Promise<void> {
    const { code, output } = await start('mvn', ['--batch-mode', '--quiet', 'dependency:copy-dependencies'], {
      cwd: project,
    }).ended;
    if (code !== 0) throw new Error(output);
    const [port, publish, subscribe] = await Promise.all([freePort(), freePort(), freePort()]);
    this.url = `http://127.0.0.1:${port}`;
    this.#common = [
      ...['--host', '127.0.0.1', '--tracing', 'false'],
      ...['--publish-events', `tcp://127.0.0.1:${publish}`, '--subscribe-events', `tcp://127.0.0.1:${subscribe}`],
    ];
    await (await this.#selenium('hub', '--port', String(port))).prints(/Started Selenium Hub/);
  }

  async addNode(appiumUrl: string, stereotype: object): Promise<void> {
    const port = await freePort();
    const config = join(this.#folder, `${port}.toml`);
    const slot = JSON.stringify({ platformName: 'Android', ...stereotype });
    const relay = `url = "${new URL(appiumUrl).origin}"\nstatus-endpoint = "/status"\nconfigs = ["1", '${slot}']`;
    writeFileSync(config, `[node]\ndetect-drivers = false\n\n[relay]\n${relay}\n`);
    const node = await this.#selenium('node', '--port', String(port), '--config', config, '--register-cycle', '1');
    await node.prints(/Node has been added/);
  }

  async stop(): Promise<void> {
    await Promise.all(this.#runs.map(({ child, ended }) => (child.kill('SIGKILL'), ended)));
  }

  async #selenium(...args: string[]): Promise<Run> {
    const flags = [
      '-XX:TieredStopAtLevel=1',
      '-XX:+UseSerialGC',
      '-XX:-UsePerfData',
      '-cp',
      join(project, 'target', 'dependency', '*'),
    ];
    const run = start(await findJava(), [...flags, 'org.openqa.selenium.grid.Main', ...args, ...this.#common]);
    this.#runs.push(run);
    return run;
  }
}
