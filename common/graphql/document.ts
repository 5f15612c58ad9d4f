import type * as Parser from 'graphql/language/parser.js';
import { lazyPackage } from '../lazy.js';

const parser = lazyPackage<typeof Parser>('graphql/language/parser.js');

/** What a document says of one of its operations. */
export interface Definition {
  name?: string;
  kind: 'query' | 'mutation' | 'subscription';
}

const maxTokens = 100_000;
/** Spares the parser, and its loading, for the text of a search. */
const start = /^[\s,]*([{#"]|(query|mutation|subscription|fragment)\b)/;

/** The operation with that name, or else the first. Undefined for text that is no GraphQL, or is too long to read. */
export function definitionIn(document: string, name?: string): Definition | undefined {
  if (!start.test(document)) return undefined;
  const { parse } = parser();
  try {
    return parse(document, { noLocation: true, maxTokens })
      .definitions.flatMap((node) => ('operation' in node ? [{ name: node.name?.value, kind: node.operation }] : []))
      .find((definition) => name === undefined || definition.name === name);
  } catch {
    return undefined;
  }
}
