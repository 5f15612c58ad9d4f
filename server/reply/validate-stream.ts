import { InputError } from '../../common/errors.js';
import { show } from '../../common/show.js';
import { checkValueMatcher } from '../match/check.js';
import type { Reply } from '../model/reply-fields.js';
import type { StreamScript, StreamStep } from '../model/stream-fields.js';

const besideAnyStream = ['headers', 'delayMs', 'auth', 'times', 'template'];
const actions = ['text', 'json', 'base64', 'await', 'close', 'fault'] as const;
const eventFields = ['event', 'id', 'retryMs', 'comment'] as const;
const longestReasonBytes = 123;

/** The protocol keeps the others for reporting, or for later. */
const isSendable = (code: number): boolean => code >= 3000 || code <= 1003 || (code >= 1007 && code <= 1014);

/** What the shapes of a stream's fields cannot tell. */
export function validateStream(reply: Reply, script: StreamScript): void {
  const field = reply.webSocket ? 'webSocket' : 'eventStream';
  const allowed = [field, ...besideAnyStream, ...(reply.webSocket ? [] : ['contentType'])];
  const other = Object.entries(reply).find(([name, value]) => value !== undefined && !allowed.includes(name))?.[0];
  if (other) {
    const way = 'Messages and faults go in its "steps", and a refusal is a reply of its own.';
    throw new InputError(`A reply with "${field}" cannot have "${other}". ${way}`);
  }
  if (reply.template === 'wiremock') throw new InputError('WireMock has no streams. Write "template: true".');
  const { steps = [], answers = [], repeat } = script;
  validateSteps(`${field}.steps`, steps);
  answers.forEach((answer, index) => {
    checkValueMatcher(`${field}.answers[${index}].when`, answer.when);
    validateSteps(`${field}.answers[${index}].steps`, answer.steps);
  });
  if (repeat !== undefined && steps.some(isLast)) {
    throw new InputError(`"${field}.steps" end the stream, so they cannot be repeated. Leave out "repeat".`);
  }
  if (repeat === true && !steps.some(waits)) {
    throw new InputError(`"${field}.steps" would be repeated for ever with no pause. Give one a "delayMs".`);
  }
}

const isLast = (step: StreamStep): boolean => step.close !== undefined || step.fault !== undefined;

function waits({ delayMs = 0, await: awaited }: StreamStep): boolean {
  if (awaited !== undefined) return true;
  if (typeof delayMs === 'number') return delayMs > 0;
  return 'minMs' in delayMs
    ? delayMs.maxMs > 0
    : (delayMs.plusMs ?? 0) > 0 || (delayMs.medianMs > 0 && delayMs.maxMs !== 0);
}

function validateSteps(place: string, steps: StreamStep[]): void {
  steps.forEach((step, index) => {
    validateStep(`"${place}[${index}]"`, step);
    if (step.await !== undefined) checkValueMatcher(`${place}[${index}].await`, step.await);
    if (isLast(step) && index < steps.length - 1) {
      throw new InputError(`"${place}[${index}]" ends the script, so the steps after it would never be played.`);
    }
  });
}

export function validateStep(subject: string, step: StreamStep): void {
  const has = (name: keyof StreamStep): boolean => step[name] !== undefined;
  const refuse = (problem: string): never => {
    throw new InputError(`${subject} ${problem}`);
  };
  const given: string[] = [...actions.filter(has), ...(isLast(step) ? eventFields.filter(has) : [])];
  if (given.length > 1) refuse(`has ${given.join(' and ')}. Give each a step of its own.`);
  if (has('reason') && !has('close')) refuse('has a reason, which needs "close" beside it.');
  if (given.length === 0 && !eventFields.some(has) && !has('delayMs'))
    refuse('does nothing. Give it "text" or "json".');
  if (given.length === 0 && has('event')) refuse('has no data, and clients pass over such an event. Give it "text".');
  if (typeof step.close === 'number' && !isSendable(step.close)) {
    refuse(
      `has the code ${step.close}, which cannot be sent. Use 1000 to 1003, 1007 to 1014 or 3000 to 4999, or drop.`,
    );
  }
  if (Buffer.byteLength(step.reason ?? '') > longestReasonBytes) {
    refuse(`has a reason of over ${longestReasonBytes} bytes, which a close frame cannot hold. Shorten it.`);
  }
  for (const name of ['event', 'id'] as const) {
    if (/[\r\n\0]/.test(step[name] ?? ''))
      refuse(`has the ${name} ${show(step[name])}, which must be one line of text.`);
  }
}
