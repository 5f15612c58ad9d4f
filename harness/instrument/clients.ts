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

const names: Partial<Record<string, string>> = clientNames;
const nameOf = ({ client, place }: FoundClient): string => `${names[client] ?? client} (${place})`;

/** The `clients` of a command's JSON output. Fields may be added to it, but never removed or changed. */
export function clientsJson(clients: FoundClient[]): object[] {
  return clients.map(({ client, place, leftAlone }) => ({ client, place, hooked: !leftAlone, why: leftAlone }));
}

export function describeHooked(apk: string, clients: FoundClient[]): string {
  const hooked = clients.filter(({ leftAlone }) => !leftAlone).map(nameOf);
  return `${apk}: the probe follows ${[...hooked, `Android's ${clientNames.urlconnection}`].join(', ')}.`;
}

/** A sentence for each client that the probe does not follow. */
export function describeLeftAlone(apk: string, clients: FoundClient[]): string[] {
  return clients.flatMap((found) => {
    // A library on top of a client, such as Retrofit, has no calls of its own.
    const loss = found.client in names ? 'only the server sees the calls of' : 'the probe does not follow';
    return found.leftAlone ? `${apk}: ${loss} ${nameOf(found)}, because ${found.leftAlone}.` : [];
  });
}
