import { labelOf } from '../../common/graphql/label.js';
import { graphqlOf, readGraphql, type Operation } from '../../common/graphql/request.js';
import { isFields, show } from '../../common/show.js';
import { parseExactJson, stringifyJson } from '../model/json.js';
import type { GraphqlMatch, Match, OperationRules, ValueMatcher } from '../model/match-fields.js';
import type { MockRequest } from '../model/request.js';
import { DocumentNeededError, UnjudgedError } from '../model/unjudged.js';
import { allHold, type Condition } from './condition.js';
import { jsonFits } from './json.js';
import { compileValues } from './value.js';

export const operationRulesOf = (match: GraphqlMatch): OperationRules[] =>
  [match].flat().map((one) => (typeof one === 'string' ? { operation: one } : one));

export const isGraphqlMatch = (match: Match): boolean =>
  typeof match === 'object' && 'graphql' in match && match.graphql !== undefined;

/** Which of a batch's operations a stand-in for its request is about. */
export const places = new WeakMap<MockRequest, number>();

const unjudged = ({ method, path }: MockRequest, why: string): string =>
  `Whether ${method} ${path} fits cannot be told. ${why}`;

/** The conditions on the operation at one place in a request. A reader finds nothing where there is none. */
function conditionsAt(index: number, rules: OperationRules): Condition[] {
  const { operation, hash, document, variables = {}, exactVariables } = rules;
  const at = (request: MockRequest): Operation | undefined => graphqlOf(request)?.operations[index];

  const onText = (subject: string, field: 'name' | 'hash' | 'document', expected?: ValueMatcher): Condition[] => {
    if (expected === undefined) return [];
    const test = compileValues(expected);
    const read = (request: MockRequest): string[] => [at(request)?.[field] ?? []].flat();
    const holds = (request: MockRequest): boolean => {
      const sent = at(request);
      if (!sent || field === 'hash' || (sent[field] ?? sent.document) !== undefined) return test(read(request));
      const why = `It gives the persisted operation ${labelOf(sent)} without its ${field}. Match it by "hash".`;
      throw new (sent.isAutomatic ? DocumentNeededError : UnjudgedError)(unjudged(request, why));
    };
    return [{ subject, expected, read, holds }];
  };

  const sentVariables = (request: MockRequest): Record<string, unknown> =>
    exactOperationsOf(request)[index]?.variables ?? {};
  const onVariable = ([name, expected]: [string, unknown]): Condition => ({
    subject: `variable ${name}`,
    expected,
    isJson: true,
    read: (request) => [stringifyJson(sentVariables(request)[name]) ?? []].flat(),
    holds(request) {
      const sent = Object.entries(sentVariables(request)).filter(([key]) => key === name);
      return jsonFits({ [name]: expected }, Object.fromEntries(sent), { ignoreExtra: !exactVariables });
    },
  });
  const extras = (request: MockRequest): string[] =>
    Object.keys(sentVariables(request)).filter((name) => !Object.hasOwn(variables, name));
  const noExtras: Condition = {
    subject: 'any other variable',
    expected: { absent: true },
    read: extras,
    holds: (request) => extras(request).length === 0,
  };

  return [
    ...onText('operation', 'name', operation),
    ...onText('hash', 'hash', hash),
    ...onText('document', 'document', document),
    ...Object.entries(variables).map(onVariable),
    ...(exactVariables ? [noExtras] : []),
  ];
}

const exact = new WeakMap<object, Operation[]>();

/** With every digit of their variables. */
export function exactOperationsOf(request: MockRequest): Operation[] {
  const reading = graphqlOf(request);
  if (!reading) return [];
  if (!exact.has(reading)) exact.set(reading, readGraphql(request, parseExactJson)?.operations ?? []);
  return exact.get(reading) ?? [];
}

/** One operation fits a batch that holds it. A list fits a batch of just those, in that order. */
export function graphqlCondition(match: GraphqlMatch): Condition {
  const wanted = operationRulesOf(match);
  const compiled = wanted.map((rules, index) => conditionsAt(index, rules));
  const at = (index: number): Condition[] => (compiled[index] ??= conditionsAt(index, wanted[0] as OperationRules));
  const read = (request: MockRequest): string[] => graphqlOf(request)?.operations.map(labelOf) ?? [];
  return {
    subject: Array.isArray(match) ? 'batch' : 'operation',
    expected: match,
    read,
    parts(request) {
      const { operations = [], isBatch = false } = graphqlOf(request) ?? {};
      const isAlike = operations.length === wanted.length && isBatch === Array.isArray(match);
      return isAlike ? compiled.slice(0, wanted.length).flat() : undefined;
    },
    holds(request) {
      const { operations = [], isBatch, doubt } = graphqlOf(request) ?? {};
      if (doubt) throw new UnjudgedError(unjudged(request, doubt));
      if (Array.isArray(match)) {
        const isWhole = !!isBatch && operations.length === wanted.length && !places.get(request);
        return isWhole && allHold(compiled.flat(), request);
      }
      const place = places.get(request);
      return operations.some((_, index) => index === (place ?? index) && allHold(at(index), request));
    },
  };
}

/** Such as `Viewer with {"id":1}`. */
export function describeGraphql(match: GraphqlMatch): string {
  const text = operationRulesOf(match).map(({ operation, hash, variables }) => {
    const plain = (value: unknown): string => (typeof value === 'string' ? value : show(value));
    const name =
      operation === undefined ? (hash === undefined ? 'any operation' : `#${plain(hash)}`) : plain(operation);
    const label = isFields(operation) && operation.absent ? 'no name' : name;
    return variables ? `${label} with ${show(variables)}` : label;
  });
  return Array.isArray(match) ? `[${text.join(', ')}]` : text.join();
}
