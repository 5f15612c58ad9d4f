import { connectionBits as bits, elementKey } from '../devices/driver.js';
import type { Session } from '../session/session.js';

/** Android may kill the app for these, and the harness cannot tell from their arguments. */
const killers =
  /^(mobile: )?(shell|changePermissions|installApp|installMultipleApks|removeApp|killApp|terminateApp|closeApp)$/;
const gestures =
  /^mobile: (\w+Gesture|scroll|type|replaceElementValue|pressKey|performEditorAction|(accept|dismiss)Alert|setClipboard|deepLink|broadcast|activateApp|backgroundApp)$/;
const inputs = /^(back|performActions|pressKeyCode|longPressKeyCode|(accept|dismiss)Alert|navigateTo)$/;

/** Puts a spec's own WebDriver commands on the timeline, and keeps the session in step with what they change. */
export class CommandWatch {
  readonly #selectors = new Map<string, string>();
  #running: string | undefined;

  constructor(private readonly session: Session) {}

  async before(name: string, parameters: unknown[]): Promise<void> {
    // Appium takes a script with or without the space, and WebdriverIO sends both.
    const first = name === 'executeScript' ? String(parameters[0]).replace(/^mobile:\s*/, 'mobile: ') : parameters[0];
    const second = parameters[1];
    // A spec must not undo isolation, or cut off a device that is reached over its own network.
    const airplaneMode = this.session.fixedAirplaneMode;
    if (name === 'elementClick' || name === 'elementSendKeys') {
      // WebdriverIO wraps an element's command three times, and runs the hooks for each: the first with no arguments.
      const command = `${name} ${String(first)}`;
      if (first === undefined || command === this.#running) return;
      this.#running = command;
    }
    const element = this.#selectors.get(first as string) ?? 'an element';
    if (name === 'elementClick') await this.session.act('tap', `tap ${element}`);
    // What was typed may be a password, so only the field is named.
    else if (name === 'elementSendKeys') await this.session.act('type', `type in ${element}`);
    // `setValue` clears the field first, which is not how the step before left the screen.
    else if (name === 'elementClear') await this.session.beforeStep?.();
    else if (inputs.test(name)) await this.session.act('device', name);
    else if (name === 'reloadSession') await this.session.beforeProcessEnds();
    else if (killers.test(name)) await this.session.act('device', name, { mayKill: true });
    else if (name === 'setOrientation' || name === 'rotateDevice') {
      this.session.orientationChanges();
      const to = name === 'setOrientation' ? String(first).toLowerCase() : `${String(parameters[2])} degrees`;
      await this.session.act('device', `rotate to ${to}`);
    } else if (name === 'setNetworkConnection') {
      await this.session.connectivityChanges((Number(first) & bits.airplaneMode) !== 0);
      if (airplaneMode !== undefined) parameters[0] = airplaneMode ? bits.airplaneMode : bits.wifi | bits.data;
    } else if (name === 'executeScript') {
      const args = (second ?? []) as Record<string, unknown>[];
      await this.#script(String(first), args[0] ?? {});
      if (first === 'mobile: setConnectivity' && airplaneMode !== undefined) args[0] = { airplaneMode };
    }
    await this.session.lateInput.before(name, [first, ...parameters.slice(1)]);
  }

  async after(name: string, args: unknown[], result: unknown): Promise<void> {
    if (this.#running?.startsWith(`${name} `)) this.#running = undefined;
    await this.session.lateInput.after(name);
    if (!name.startsWith('findElement')) return;
    for (const found of [result].flat() as (Record<string, string> | undefined)[]) {
      const id = found?.[elementKey];
      if (id) this.#selectors.set(id, String(args.at(-1)));
    }
  }

  async #script(script: string, args: Record<string, unknown>): Promise<void> {
    const endsApp =
      /^mobile: (terminateApp|clearApp)$/.test(script) && args.appId === this.session.device.app.packageName;
    if (endsApp || (script === 'mobile: startActivity' && args.stop)) await this.session.beforeProcessEnds();
    else if (script === 'mobile: setConnectivity' && typeof args.airplaneMode === 'boolean') {
      await this.session.connectivityChanges(args.airplaneMode);
    } else if (gestures.test(script) || killers.test(script))
      await this.session.act('device', script.slice('mobile: '.length), { mayKill: killers.test(script) });
  }
}
