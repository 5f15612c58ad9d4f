import type { ComponentChildren, JSX, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { clockTime } from '../view/clock.js';
import type { Row, TestView } from '../view/types.js';

export const Picture = ({ png, ...rest }: { png: string } & JSX.IntrinsicElements['img']): VNode => (
  <img src={`data:image/png;base64,${png}`} {...rest} />
);

export function LastScreen({ png }: { png: string }): VNode {
  const [enlarged, setEnlarged] = useState(false);
  return (
    <button class="screen" aria-pressed={enlarged} title="Enlarge" onClick={() => setEnlarged(!enlarged)}>
      <Picture png={png} alt="The screen at the end" />
    </button>
  );
}

/** Each leads to its step's row, which shows it larger. */
export function StepScreens({ view, reveal }: { view: TestView; reveal: (row: Row) => void }): ComponentChildren {
  const frames = view.rows.flatMap((row) => {
    if (row.kind !== 'step' || row.picture === undefined) return [];
    return (
      <button class="small" title={row.text} onClick={() => reveal(row)}>
        <Picture png={view.pictures[row.picture] ?? ''} alt="" loading="lazy" />
        <div class="line">{row.text}</div>
        <div class="faint">{clockTime(row.ms)}</div>
      </button>
    );
  });
  const lack = view.notCaptured?.stepScreens;
  if (frames.length === 0 && lack === undefined) return undefined;
  return [
    <h3>The screen after each step</h3>,
    frames.length > 0 && <div class="frames">{frames}</div>,
    lack && <p class="faint">{lack}</p>,
  ];
}
