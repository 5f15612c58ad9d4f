// What is special about a stub for a GraphQL operation.
import { labelOf } from '../../common/graphql/label.js';
import { graphqlOf } from '../../common/graphql/request.js';
import type { Condition } from '../match/conditions.js';
import { operationRulesOf } from '../match/graphql.js';
import type { MockRequest } from '../model/request.js';
import type { MatchRules, Responder } from '../model/types.js';

/** More than any path earns, since one path serves every operation. */
const step = 5000;

/** A hash goes first, as a request that gives nothing else leaves a stub by name in doubt. Then a batch, then each detail. */
export function operationRank({ graphql }: MatchRules): number {
  if (graphql === undefined) return 0;
  const ranks = operationRulesOf(graphql).map(({ hash, document, variables = {}, exactVariables }) => {
    const details = Object.keys(variables).length + Number(!!exactVariables) + Number(document !== undefined);
    return (hash === undefined ? 1 : 2000) + details;
  });
  return step * ranks.reduce((sum, rank) => sum + rank, Array.isArray(graphql) ? 1000 : 0);
}

/** One operation's result cannot answer a batch. A failure fails the whole of it, and a function can tell for itself. */
export function batchCondition({ graphql }: MatchRules, responder: Responder): Condition[] {
  if (graphql === undefined || Array.isArray(graphql) || typeof responder === 'function') return [];
  if ([responder].flat().every(({ status = 200, fault }) => fault ?? status >= 400)) return [];
  const read = (request: MockRequest): string[] => {
    const { operations = [], isBatch } = graphqlOf(request) ?? {};
    return isBatch ? operations.map(labelOf) : [];
  };
  return [{ subject: 'batch', expected: { absent: true }, read, holds: (request) => !graphqlOf(request)?.isBatch }];
}
