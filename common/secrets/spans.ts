/** A part of a text, and the value that it stands for. */
export interface Span {
  start: number;
  end: number;
  value: string;
}

export interface Secret extends Span {
  /** The name that it was given under, or else what kind of secret it is. */
  name: string;
  isNumber?: boolean;
  /** It is secret only by what it is nested in, and so ordinary that it must not be sought elsewhere. */
  onlyHere?: boolean;
}

/** Spans that overlap are replaced as one, by what the first gets, so that no part of any is left. */
export function replaceSpans<T extends Span>(text: string, spans: T[], replace: (span: T) => string): string {
  let result = '';
  let done = 0;
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (span.start === span.end) continue;
    if (span.start >= done) result += text.slice(done, span.start) + replace(span);
    done = Math.max(done, span.end);
  }
  return result + text.slice(done);
}
