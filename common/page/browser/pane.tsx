import { Fragment, type ComponentChildren, type VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

interface PaneProps {
  label: string;
  /** Each new subject is loaded. What is on show stays until then. */
  subject: object | undefined;
  /** Subjects that share this are one thing as it changes, and what was typed or scrolled stays. */
  identity?: string;
  load: () => Promise<ComponentChildren>;
}

/** The region beside a list. Answers can overtake each other while an arrow key is held, so it shows the latest. */
export function Pane({ label, subject, identity, load }: PaneProps): VNode {
  const [content, setContent] = useState<VNode>();
  useLayoutEffect(() => {
    const replaced = new AbortController();
    void load()
      .catch((error: Error) => <p class="empty faint">{error.message}</p>)
      // The key keeps what was typed or opened for one subject from passing to the next.
      .then((view) => replaced.signal.aborted || setContent(<Fragment key={identity ?? subject}>{view}</Fragment>));
    return () => replaced.abort();
  }, [subject]);
  return (
    <div class="detail" role="region" aria-label={label} tabIndex={0}>
      {content}
    </div>
  );
}
