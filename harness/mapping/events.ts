import type { ProbeEvent } from '../trace/events.js';
import type { MappingFile } from './file.js';
import { looksThrowable, retraceText } from './text.js';

/** The event with the names of the source. Every view, rule and matcher then has them. */
export function retraceEvent(mapping: MappingFile, event: ProbeEvent): ProbeEvent {
  const text = (value: string): string => retraceText(mapping, value);
  const throwable = (value: string): string => retraceText(mapping, value, true);
  switch (event.type) {
    case 'request':
      return event.kind ? { ...event, kind: mapping.originalName(event.kind) ?? event.kind } : event;
    case 'failure':
    case 'pin-refusal':
      return { ...event, error: throwable(event.error) };
    case 'crash':
      return { ...event, error: throwable(event.error), stack: throwable(event.stack) };
    case 'exit':
    case 'probe-fault':
      return event.stack ? { ...event, stack: throwable(event.stack) } : event;
    case 'blank-model':
    case 'short-model':
      return { ...event, model: mapping.originalName(event.model) ?? event.model };
    case 'stripped-service':
      return { ...event, service: mapping.originalName(event.service) ?? event.service };
    case 'log':
      return { ...event, message: text(event.message) };
    case 'not-awaited':
      return { ...event, work: text(event.work) };
    case 'deliver':
    case 'parse':
    case 'body':
      return {
        ...event,
        ...(event.error && errorNames(mapping, event.error, event.exception)),
        ...(event.detail && { detail: text(event.detail) }),
        ...(event.type === 'deliver' && event.stack && { stack: throwable(event.stack) }),
      };
    default:
      return event;
  }
}

const withoutPackage = (type: string): string => type.replace(/.*\./, '');
const innermost = (type: string): string => type.replace(/.*[.$]/, '');

/** `error` is a kind, which stays, or else the simple name of the class. */
function errorNames(mapping: MappingFile, error: string, exception?: string): { error: string; exception?: string } {
  if (exception === undefined) {
    const original = mapping.originalName(error);
    return { error: original && looksThrowable(original) ? innermost(original) : error };
  }
  const original = mapping.originalName(exception) ?? exception;
  const simplify = [withoutPackage, innermost].find((form) => form(exception) === error);
  return { error: simplify?.(original) ?? error, exception: original };
}
