import { clientNames } from '../trace/clients.js';

/** One copy of an HTTP client that the weaver found in an app. */
export interface FoundClient {
  /** A `Client`, or the plain name of one that has no adapter. */
  client: string;
  /** A class of this copy. */
  place: string;
  /** Why it is not hooked. */
  leftAlone?: string;
}

/** A sentence for each client that the probe does not follow. */
export function describeLeftAlone(apk: string, clients: FoundClient[]): string[] {
  const names: Partial<Record<string, string>> = clientNames;
  return clients.flatMap(({ client, place, leftAlone }) =>
    leftAlone
      ? `${apk}: only the server sees the calls of ${names[client] ?? client} (${place}), because ${leftAlone}.`
      : [],
  );
}
