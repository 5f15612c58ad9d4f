/** Bad usage or input. The message names the file, the place and the way out; the CLI exits with code 2. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The machine is not ready: no JDK, a broken download, a port in use, no device. The CLI exits with code 3. */
export class EnvironmentError extends Error {
  override name = 'EnvironmentError';
}
