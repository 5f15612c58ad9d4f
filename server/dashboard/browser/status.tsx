import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

export type Notice = { tone: 'good' | 'bad'; text: string };

let show: (notice: Notice) => void = () => undefined;

/** Puts how an action went on the status line: its text, or its error. */
export function report(action: Promise<string>): void {
  action.then(
    (text) => show({ tone: 'good', text }),
    (error: Error) => show({ tone: 'bad', text: error.message }),
  );
}

export function StatusLine(): VNode {
  const [notice, setNotice] = useState<Notice>();
  show = setNotice;
  return (
    <div class={`status strong ${notice?.tone ?? ''}`} role="status">
      {/* The key makes a new element, so that a screen reader says a repeated message again. */}
      <span key={notice}>{notice?.text}</span>
    </div>
  );
}
