import { EnvironmentError } from '../../../common/errors.js';
import type { AppInfo } from '../../instrument/instrument.js';

export interface Installer {
  device: string;
  /** Whether an app that stands in the way may be removed, with its data. */
  mayReplace: boolean;
  install(): Promise<unknown>;
  /** Absent where the flag for it cannot be passed. */
  installOldTarget?: () => Promise<unknown>;
  uninstall(): Promise<unknown>;
}

const inTheWay: Record<string, string> = {
  INSTALL_FAILED_UPDATE_INCOMPATIBLE: 'signed by another key',
  INSTALL_FAILED_VERSION_DOWNGRADE: 'in a newer version',
};

const waysOut: Record<string, string> = {
  INSTALL_FAILED_DEPRECATED_SDK_VERSION:
    'The app targets a release too old for this device. Raise its targetSdk, or use a device with Android 13 or older.',
  INSTALL_FAILED_DUPLICATE_PERMISSION:
    'Another app, signed by another key, declares the same permission. Uninstall that app, or sign with --keystore.',
  INSTALL_FAILED_INSUFFICIENT_STORAGE: 'Free some space on the device.',
  INSTALL_FAILED_MISSING_SPLIT: 'This is one part of a split app. Build a universal APK.',
  INSTALL_FAILED_NO_MATCHING_ABIS: "The app's native libraries are for another processor. Use another build or device.",
  INSTALL_FAILED_USER_RESTRICTED: 'Allow installing over USB in the developer options, and confirm on the screen.',
};

/** Installs the app, and deals with each refusal that can be dealt with. Returns whether another copy was removed. */
export async function installApp(installer: Installer, { packageName }: AppInfo): Promise<boolean> {
  let install = (): Promise<unknown> => installer.install();
  let replaced = false;
  for (;;) {
    try {
      await install();
      return replaced;
    } catch (cause) {
      const { message } = cause as Error;
      const [refusal = message, code = ''] = /(INSTALL_\w*FAILED\w*)[^\]\n]*/.exec(message) ?? [];
      const { installOldTarget } = installer;
      if (code === 'INSTALL_FAILED_DEPRECATED_SDK_VERSION' && installOldTarget && install !== installOldTarget) {
        install = installOldTarget;
      } else if (code in inTheWay && !replaced) {
        if (!installer.mayReplace) {
          throw new EnvironmentError(
            `The device ${installer.device} already has ${packageName}, ${inTheWay[code]}. ` +
              'Replacing it deletes its data: add --replace-app to do that.',
            { cause },
          );
        }
        await installer.uninstall();
        replaced = true;
      } else {
        const text = `The device ${installer.device} could not install ${packageName}: ${refusal}\n${waysOut[code] ?? ''}`;
        throw new EnvironmentError(text.trim(), { cause });
      }
    }
  }
}
