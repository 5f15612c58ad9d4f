// What the server and the commands need. The reader is loaded only where there is a contract.
import type { Contract } from './contract.js';

export type { Drift } from './drift.js';

/** Throws an InputError that names the file and the line of each mistake in the description. */
export const readContract = async (file: string): Promise<Contract> =>
  new (await import('./contract.js')).Contract(file);
