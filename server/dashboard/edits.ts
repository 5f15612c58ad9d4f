// An edit is a stub in memory that outranks the one which answered.
import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../common/errors.js';
import type { Exchange, JournalResponse } from '../../common/exchange/exchange.js';
import { operationOf } from '../../common/graphql/label.js';
import { indentJson } from '../../common/page/indent-json.js';
import type { Core } from '../core.js';
import { checkMatch } from '../match/check.js';
import { describeMatch } from '../match/rules.js';
import { compressionOf } from '../model/codings.js';
import { parseJson } from '../model/json.js';
import { MockRequest } from '../model/request.js';
import type { Reply } from '../model/types.js';
import { unlessUnjudged } from '../model/unjudged.js';
import { isBodiless, isUtf8Text, minifyJson } from '../reply/body.js';
import { priorityOf, type Stub } from '../stubs/stub.js';
import { exactMatchOf, matchOf } from './matches.js';
import type { Change, EditStart } from './protocol.js';
import { typedBody } from './typed-body.js';

const editableBytes = 256 * 1024;
/** The server writes these for each reply. */
const ownHeaders = /^(date|connection|keep-alive|content-length|transfer-encoding)$/;
/** With a validator of the old body, a client would keep the new one after the edit is undone. */
const validators = /^(etag|last-modified)$/;

const nameOf = (route: string): string => `edited ${route}`;
const edits = new WeakSet<Stub>();
export const editsOf = ({ dispatch }: Core): Stub[] => dispatch.stubs.all().filter((stub) => edits.has(stub));

const isWhole = ({ body, bodyBytes }: JournalResponse): boolean => body.length === bodyBytes;
const textOf = (response: JournalResponse): string | undefined =>
  isWhole(response) && response.body.length <= editableBytes && isUtf8Text(response.body)
    ? response.body.toString()
    : undefined;

/** A text field has only line feeds, and JSON on one line is hard to edit. `restore` undoes what was done for that. */
function forEditing(text: string): { shown: string; restore: (typed: string) => string } {
  if (text.includes('\r\n') && !/\r(?!\n)|(?<!\r)\n/.test(text))
    return { shown: text.replaceAll('\r\n', '\n'), restore: (typed) => typed.replaceAll('\n', '\r\n') };
  const indented = indentJson(text);
  if (indented === text || minifyJson(text) !== text)
    return { shown: text.replace(/\r\n?/g, '\n'), restore: (typed) => typed };
  // What is no longer JSON is broken on purpose, and stays as it was typed.
  return { shown: indented, restore: (typed) => (parseJson(typed) === undefined ? typed : minifyJson(typed)) };
}

/** The journal names it only by its description, and its state or its sequence may have moved on since. */
function stubBehind({ dispatch: { stubs } }: Core, { request, stub }: Exchange): Stub | undefined {
  const named = stubs.all().filter(({ description }) => description === stub);
  return named.findLast((one) => unlessUnjudged(() => one.accepts(MockRequest.from(request))));
}

export function editStart(core: Core, exchange: Exchange): EditStart | { refusal: string } | undefined {
  const { response, fault, stream } = exchange;
  if (stream) return { refusal: 'A stream has no one reply to edit. Change its script in the fixture.' };
  if (!response) return fault ? { refusal: `The fault ${fault} sent no reply to start from.` } : undefined;
  const request = MockRequest.from(exchange.request);
  const stub = stubBehind(core, exchange);
  const replies = stub?.replies.map(({ reply }) => reply) ?? [];
  const text = textOf(response);
  const kind = isUtf8(response.body) && isWhole(response) ? 'too large to edit' : 'not UTF-8 text';
  const notes = [
    !isWhole(response) && 'The body was too large to keep, so the edit sends only what is typed here.',
    isWhole(response) && text === undefined && `The body is ${kind}. It is kept unless you type another.`,
    response.status === 304 && 'A 304 has no body to start from. The 200 before it has.',
    replies.length > 1 && 'Its stub is a sequence, which stands still while the edit answers every time.',
    (stub?.dispatcher ?? replies.some(({ template }) => template)) &&
      'This reply was made for its request. The edit is the same every time.',
    stub?.definition.state !== undefined && 'Its stub answers in one state of a scenario. The edit does in each.',
    fault && `The edit is sent whole, without the fault ${fault}.`,
    unlessUnjudged(() => core.dispatch.intercepts.find(request)) && 'A fault is on here, and comes before the edit.',
    operationOf(request)
      ? 'It answers this operation whatever its variables.'
      : request.body.length > 0 && "It answers this route whatever the request's body.",
  ];
  const route = describeMatch(matchOf(request, core));
  return {
    name: nameOf(route),
    route,
    status: response.status,
    body: text === undefined ? undefined : forEditing(text).shown,
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

/** Without `route`, it is for requests such as this one. Without `body`, the bytes that were sent are kept. */
export function editReply(
  core: Core,
  exchange: Exchange,
  { status, body, route }: { status: number; body?: string; route?: string },
): Change {
  const { response, stream, token } = exchange;
  if (!response || stream) throw new InputError(`Request ${exchange.id} got no reply that can be edited.`);
  const request = MockRequest.from(exchange.request);
  const match = route === undefined ? exactMatchOf(request, core) : checkMatch(route);
  const { auth, scenario, nextState } = stubBehind(core, exchange)?.definition ?? {};
  const passedGuard = token?.action === 'guard' && token.result === 'ok';
  const reply = { ...editedReply(response, status, body), ...(passedGuard && { auth: auth ?? true }) };

  const { stubs } = core.dispatch;
  const replaced = editsOf(core).find(({ definition }) => isDeepStrictEqual(definition.request, match));
  // An added stub outranks every file, but not always another that was added.
  const rival = unlessUnjudged(() => {
    const winner = stubs.find(request);
    return winner && winner === replaced ? stubs.find(request, winner) : winner;
  });
  const given = Object.entries({
    scenario: nextState && scenario,
    nextState,
    priority: rival?.source.layer === 'added' ? priorityOf(rival.definition) - 1 : undefined,
  }).filter(([, value]) => value !== undefined);
  const options = given.length > 0 ? Object.fromEntries(given) : undefined;
  const name = nameOf(route ?? describeMatch(matchOf(request, core)));
  const stub = core.compile({ ...options, name, request: match, reply });
  stubs.remove((other) => other === replaced);
  stubs.add(stub);
  edits.add(stub);
  return { type: 'stub', id: stub.id, replaces: replaced?.id, match, reply, options };
}

function editedReply(response: JournalResponse, status: number, typed: string | undefined): Reply {
  const text = textOf(response);
  const isKept = typed === undefined;
  let content: Reply;
  if (!isKept) content = typedBody(status, forEditing(text ?? '').restore(typed));
  else if (isBodiless(status) || response.body.length === 0) content = {};
  else content = text === undefined ? { base64: response.body.toString('base64') } : typedBody(status, text);

  // The journal has a body as it was before the server compressed it.
  const isPacked = compressionOf(response.body) === 'gzip';
  const gzip = response.headers['content-encoding'] === 'gzip' && !(isKept && isPacked);
  const isStale = (name: string): boolean =>
    ownHeaders.test(name) ||
    (name === 'content-encoding' && (gzip || !isKept)) ||
    (!isKept && (validators.test(name) || (name === 'content-type' && text === undefined)));
  const headers = Object.fromEntries(Object.entries(response.headers).filter(([name]) => !isStale(name)));
  if (headers['content-type']) delete content.contentType;
  return { status, ...(Object.keys(headers).length > 0 && { headers }), ...content, ...(gzip && { gzip }) };
}
