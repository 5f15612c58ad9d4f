/** Bad usage or input. The message names the file, the place and the way out. */
export class InputError extends Error {
  override name = 'InputError';
  readonly exitCode = 2;
}

/** The machine is not ready: no JDK, a broken download, a port in use, no device. */
export class EnvironmentError extends Error {
  override name = 'EnvironmentError';
  readonly exitCode = 3;
}
