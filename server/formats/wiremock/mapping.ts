import type { PayloadFolder } from '../../reply/payload.js';
import { initialState } from '../../stubs/stub-set.js';
import type { Reply, StubDefinition } from '../../types.js';
import { provideDialect } from '../dialect.js';
import { defined, type Field } from '../field.js';
import * as dialect from './dialect.js';
import type { MappingDocument } from './document.js';
import { toRequest, urlFields } from './request.js';
import { toReply } from './response.js';
import { toTemplating } from './templating.js';

provideDialect(dialect);

export type Mapping = Record<string, unknown>;

/** The mapping that each stub was made from, for the admin routes to show. */
export const mappingOf = new WeakMap<StubDefinition, Mapping>();

const listenerFields = ['postServeActions', 'serveEventListeners'];
// prettier-ignore
const mappingFields = [
  '$schema', 'request', 'response', 'id', 'uuid', 'name', 'priority', 'persistent', 'metadata', 'insertionIndex',
  'scenarioName', 'requiredScenarioState', 'newScenarioState', ...listenerFields,
];

/** Between WireMock's name for a state and ours, either way. The first states swap names, so no two can merge. */
export const swapState = (state: string): string =>
  state === 'Started' ? initialState : state === initialState ? 'Started' : state;

export interface MappingContext {
  document: MappingDocument;
  folders: readonly PayloadFolder[];
}

/** Throws a Refusal. `id` stands in for the mapping's own. */
export function toStub(mapping: Field, { document, folders }: MappingContext, id = idOf(mapping)): StubDefinition {
  if (!mapping.given) mapping.mustBe('a mapping');
  mapping.only(mappingFields);
  for (const listeners of listenerFields.map((name) => mapping.at(name))) {
    if (Object.keys(listeners.value ?? {}).length === 0) continue;
    listeners.refuse(
      `"${listeners.name}" is not supported: a stub calls no webhook. Use server.on('exchange') in a spec.`,
    );
  }
  const text = (name: string): string | undefined => mapping.at(name).ifGiven?.text();
  const scenario = text('scenarioName');
  const state = (name: string): string | undefined => {
    const written = text(name);
    if (written !== undefined && scenario === undefined)
      mapping.at(name).warn(`"${name}" is ignored without a "scenarioName".`);
    return scenario === undefined || written === undefined ? undefined : swapState(written);
  };
  const request = toRequest(mapping.at('request'));
  const response = mapping.at('response');
  const plain = toReply(response, ({ path }) => document.jsonAt(path));
  const reply: Reply = { ...plain, ...toTemplating(response, plain, folders) };
  if (id !== undefined && !reply.fault) reply.headers = { ...reply.headers, 'Matched-Stub-Id': id };
  const priority = mapping.at('priority').ifGiven;
  const stub = defined({
    id,
    name: text('name') ?? describe(mapping.at('request')),
    request,
    reply,
    priority: Number.isInteger(priority?.value) ? (priority?.value as number) : priority?.number(),
    scenario,
    state: state('requiredScenarioState'),
    nextState: state('newScenarioState'),
    metadata: mapping.at('metadata').ifGiven?.value,
  });
  mappingOf.set(stub, mapping.value as Mapping);
  return stub;
}

export const idOf = (mapping: Field): string | undefined =>
  (mapping.at('id').ifGiven ?? mapping.at('uuid').ifGiven)?.text();

function describe(request: Field): string {
  const { value: method } = request.at('method');
  const url = urlFields.map((name) => request.at(name)).find(({ given }) => given);
  return `${typeof method === 'string' ? method : 'ANY'} ${url?.text() ?? '/*'}`;
}
