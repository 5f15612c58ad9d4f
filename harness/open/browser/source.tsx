import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { SpecView } from '../protocol.js';

type Step = SpecView['steps'][number];

const token = /('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")|(\/\/.*)|\b(await|async|import|from|const)\b/;
const tokenClasses = ['', 'string', 'faint', 'keyword'];

/** A long line breaks where a formatter would break it. */
const breakable = (code: string): ComponentChildren =>
  code.split(/(?<=\))(?=\.)|(?<=\w\()(?!\))/).map((part, index) => [index > 0 && <wbr />, part]);

function coloured(line: string): ComponentChildren {
  return line.split(token).map((text, index) => {
    const kind = tokenClasses[index % tokenClasses.length];
    return text && (kind ? <span class={kind}>{text}</span> : breakable(text));
  });
}

/** The source in pieces: each step, and each line between them. */
function piecesOf({ source, steps }: SpecView): { lines: string[]; step?: Step }[] {
  const lines = source.trimEnd().split('\n');
  const pieces = [];
  for (let at = 0, next = 0; at < lines.length;) {
    const own = steps[next]?.source.trim().split('\n');
    const isStep = own?.every((line, offset) => line.trim() === lines[at + offset]?.trim());
    pieces.push({ lines: lines.slice(at, (at += isStep ? own!.length : 1)), step: isStep ? steps[next++] : undefined });
  }
  return pieces;
}

/** The spec's text. It shows each new step, and a claim has a button that takes it out. */
export function Source({ spec, onRemove }: { spec: SpecView; onRemove: (id: number) => void }): VNode {
  const view = useRef<HTMLDivElement>(null!);
  const follows = useRef(true);
  useLayoutEffect(() => void (follows.current = true), [spec.steps.at(-1)?.id]);
  useLayoutEffect(() => {
    if (follows.current) view.current.scrollTop = view.current.scrollHeight;
  }, [spec]);
  function onScroll(): void {
    const { scrollTop, scrollHeight, clientHeight } = view.current;
    follows.current = scrollTop + clientHeight >= scrollHeight - 4;
  }
  function remove(id: number): void {
    // The pressed button is about to go, and the keyboard's place must not go with it.
    view.current.focus();
    onRemove(id);
  }
  const pieces = piecesOf(spec).map(({ lines, step }, index) => (
    <div key={step ? `step ${step.id}` : index} class={step?.isClaim ? 'step claim special' : step && 'step'}>
      {lines.map((line) => (
        <code style={`--indent: ${line.search(/\S|$/)}ch`}>{coloured(line)}</code>
      ))}
      {step?.isClaim && (
        <button aria-label={`Remove ${step.source}`} title="Remove this claim" onClick={() => remove(step.id)}>
          ×
        </button>
      )}
    </div>
  ));
  return (
    <div ref={view} class="source" role="region" aria-label="Source" tabIndex={0} onScroll={onScroll}>
      {pieces}
      {!spec.steps.some(({ isClaim }) => isClaim) && (
        <ol class="guide faint">
          <li>Use the app. Each action becomes a line here.</li>
          <li>
            Say what must be true: press <b>Claim</b> on a call, or above the screen and then click a view.
          </li>
          <li>
            {spec.suggestedFile ? 'Save the spec. It is run once, to check it.' : 'Copy the lines into your spec.'}
          </li>
        </ol>
      )}
    </div>
  );
}
