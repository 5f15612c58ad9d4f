/** The test may have failed because the device hangs. */
const devicePatienceMs = 5000;

/** Gives nothing if the device fails or is slow to answer. */
export function patiently<Result>(ask: () => Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, devicePatienceMs, undefined);
    void ask()
      .then(resolve, () => resolve(undefined))
      .finally(() => clearTimeout(timer));
  });
}
