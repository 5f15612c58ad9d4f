import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { StandIn } from './stand-in.js';

interface Activity {
  name: string;
  exported?: boolean;
  permission?: string;
  intentFilters: unknown[];
}

export interface Manifest {
  package: string;
  versionCode?: number;
  versionName?: string;
  usesSdk?: { minSdkVersion?: number; targetSdkVersion?: number };
  instrumentation: { name: string } | null;
  application: { testOnly?: boolean; activities: Activity[]; activityAliases: Activity[] };
}

interface Inspected {
  manifest: Manifest;
  /** The certificate's digest. Absent if the signature does not verify. */
  signer?: string;
}

const apkReader = createRequire(import.meta.url)('@devicefarmer/adbkit-apkreader') as {
  open(path: string): Promise<{ readManifest(): Promise<Manifest> }>;
};

/** UiAutomator2's two packages are only listed, because the embedded device does their work. */
const isRun = (name: string): boolean => !name.startsWith('io.appium.');
/** One of the many that the shell holds and an ordinary app cannot get. */
const shellPermission = 'android.permission.DUMP';
const inspected = new Map<string, Inspected>();

async function inspect(apk: Buffer): Promise<Inspected> {
  const hash = createHash('sha256').update(apk).digest('hex');
  if (inspected.has(hash)) return inspected.get(hash)!;
  const folder = await mkdtemp(join(tmpdir(), 'stand-in-'));
  try {
    const path = join(folder, 'base.apk');
    await writeFile(path, apk);
    const manifest = await (await apkReader.open(path)).readManifest();
    const signer = isRun(manifest.package) ? await signerOf(path) : 'appium';
    return inspected.set(hash, { manifest, signer }).get(hash)!;
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function signerOf(path: string): Promise<string | undefined> {
  const { stdout } = await promisify(execFile)('apksigner', ['verify', '--print-certs', path]).catch((error) => {
    if (error.code === 'ENOENT') throw error;
    return { stdout: '' };
  });
  return /certificate SHA-256 digest: (\w+)/.exec(stdout)?.[1];
}

/** The package manager's rules, which the embedded device does not apply. It starts empty, as a new emulator does. */
export class Packages {
  readonly #installed = new Map<string, Inspected>();
  readonly #runtimePermissions = new Map<string, string[]>();

  constructor(private readonly standIn: StandIn) {}

  has(name: string): boolean {
    return this.#installed.has(name);
  }

  list(): Manifest[] {
    return [...this.#installed.values()].map(({ manifest }) => manifest);
  }

  instrumentations(): string[] {
    return this.list().flatMap((app) => (app.instrumentation ? [`${app.package}/${app.instrumentation.name}`] : []));
  }

  /** Why the shell may not start this `package/class`, if it may not. */
  refusalToStart(component: string): string | undefined {
    const [name, className] = component.split('/');
    const { activities = [], activityAliases = [] } = this.#installed.get(name)?.manifest.application ?? {};
    const qualified = (short: string): string => (short.startsWith('.') ? name + short : short);
    const activity = [...activities, ...activityAliases].find((one) => qualified(one.name) === qualified(className));
    if (!activity) return undefined;
    if (!(activity.exported ?? activity.intentFilters.length > 0)) return 'not exported from uid 10100';
    const { permission = shellPermission } = activity;
    return permission === shellPermission ? undefined : `requires ${permission}`;
  }

  /** Returns Android's refusal, if there is one. */
  async install(apk: Buffer, flags: string[]): Promise<string | undefined> {
    const app = await inspect(apk);
    const name = app.manifest.package;
    const refusal = this.#refusalOf(app, flags);
    if (refusal) return refusal;
    if (isRun(name)) {
      const { device } = this.standIn;
      await device.install(apk);
      // The embedded device tells which permissions are runtime ones only by what "all" changes.
      const held = (await device.permissions(name)).granted;
      const fixed = (await device.permissions(name, { revoke: ['all'] })).granted;
      const all = (await device.permissions(name, { grant: ['all'] })).granted;
      const runtime = all.filter((permission) => !fixed.includes(permission));
      this.#runtimePermissions.set(name, runtime);
      if (!flags.includes('-g'))
        await device.permissions(name, { revoke: runtime.filter((one) => !held.includes(one)) });
    }
    this.#installed.set(name, app);
  }

  async uninstall(name: string): Promise<boolean> {
    if (this.has(name) && isRun(name)) await this.standIn.device.uninstall(name);
    return this.#installed.delete(name);
  }

  async permissions(name: string): Promise<{ requested: string[]; install: string[]; runtime: [string, boolean][] }> {
    if (!isRun(name)) return { requested: [], install: [], runtime: [] };
    const { requested, granted } = await this.standIn.device.permissions(name);
    const runtime = this.#runtimePermissions.get(name) ?? [];
    const install = granted.filter((permission) => !runtime.includes(permission));
    return { requested, install, runtime: runtime.map((permission) => [permission, granted.includes(permission)]) };
  }

  #refusalOf({ manifest, signer }: Inspected, flags: string[]): string | undefined {
    const { package: name, versionCode = 0, usesSdk, application } = manifest;
    const { lowestTargetSdk } = this.standIn;
    const target = usesSdk?.targetSdkVersion ?? usesSdk?.minSdkVersion ?? 1;
    const existing = this.#installed.get(name);
    if (!signer) return 'INSTALL_PARSE_FAILED_NO_CERTIFICATES: Failed to collect certificates';
    if (application.testOnly && !flags.includes('-t')) return 'INSTALL_FAILED_TEST_ONLY: installPackageLI';
    if (isRun(name) && target < lowestTargetSdk && !flags.includes('--bypass-low-target-sdk-block'))
      return `INSTALL_FAILED_DEPRECATED_SDK_VERSION: App package must target at least SDK version ${lowestTargetSdk}, but found ${target}`;
    if (existing && existing.signer !== signer)
      return `INSTALL_FAILED_UPDATE_INCOMPATIBLE: Existing package ${name} signatures do not match newer version; ignoring!`;
    if ((existing?.manifest.versionCode ?? 0) > versionCode) return 'INSTALL_FAILED_VERSION_DOWNGRADE';
  }
}
