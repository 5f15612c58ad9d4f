// One word for what a request runs, by which it is shown, told from others and found again.
import { graphqlOf, type Operation, type Sent } from './request.js';

/** As a match gives it. */
type Wanted = string | { hash: string } | { operation: { absent: true } };

const anonymous = 'no name';

export const labelOf = ({ name, hash }: Operation): string => name ?? (hash === undefined ? anonymous : `#${hash}`);

/** Such as `Viewer`, `#HASH`, `no name` or, for a batch, `[Viewer, Feed]`. */
export function operationOf(request: Sent & { operation?: string }): string | undefined {
  if (request.operation !== undefined) return request.operation;
  const { operations = [], isBatch } = graphqlOf(request) ?? {};
  const labels = operations.map(labelOf).join(', ');
  return isBatch ? `[${labels}]` : labels || undefined;
}

/** In place of the query, where a GET has its whole document. */
export const withOperation = (place: string, operation: string | undefined): string =>
  operation === undefined ? place : `${place.replace(/\?.*/s, '')} (${operation})`;

function wanted(label: string): Wanted {
  if (label === anonymous) return { operation: { absent: true } };
  return label.startsWith('#') ? { hash: label.slice(1) } : label;
}

/** The `graphql` of a match for the requests with this label. */
export const matchOfLabel = (label: string): Wanted | Wanted[] =>
  label.startsWith('[') ? label.slice(1, -1).split(', ').map(wanted) : wanted(label);
