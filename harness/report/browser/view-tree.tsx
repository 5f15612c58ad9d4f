import type { ComponentChildren, TargetedEvent, TargetedPointerEvent, VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { smallestAt } from '../../../common/bounds.js';
import type { SavedView } from '../results/format.js';
import type { TestView } from '../view/types.js';
import { Picture } from './screens.js';

export function ViewTree({ views = [], screenshot, notCaptured }: TestView): ComponentChildren {
  if (views.length === 0 && !notCaptured?.views) return undefined;
  return [
    <h3>The views at the end</h3>,
    views.length > 0 && <Views views={views} png={screenshot} />,
    notCaptured?.views && <p class="faint">{notCaptured.views}</p>,
  ];
}

/** Pointing at a view, in the list or on the picture, marks it in both. It stays so, for its selector to be copied. */
function Views({ views, png }: { views: SavedView[]; png?: string }): VNode {
  const [index, setIndex] = useState(-1);
  const [size, setSize] = useState({ width: 1, height: 1 });
  const list = useRef<HTMLDivElement>(null!);
  const view = views[index];

  function choose(next: number): void {
    const row = list.current.children[next] as HTMLElement | undefined;
    if (!row) return;
    setIndex(next);
    // scrollIntoView would also move the page under the pointer.
    const { scrollTop, clientHeight } = list.current;
    list.current.scrollTop = Math.min(
      row.offsetTop,
      Math.max(scrollTop, row.offsetTop + row.offsetHeight - clientHeight),
    );
  }
  function point({ offsetX, offsetY, currentTarget }: TargetedPointerEvent<HTMLImageElement>): void {
    const [x = 0, y = 0] = [offsetX, offsetY].map((px) => (px * size.width) / currentTarget.clientWidth);
    choose(views.indexOf(smallestAt(views, x, y) as SavedView));
  }
  function onKeyDown(event: KeyboardEvent): void {
    const next = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: views.length - 1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    choose(next);
  }
  const measure = ({ currentTarget }: TargetedEvent<HTMLImageElement>): void =>
    setSize({ width: currentTarget.naturalWidth, height: currentTarget.naturalHeight });

  const names = useMemo(() => views.map((each) => <Name {...each} />), []);
  const rows = views.map(({ depth }, at) => (
    <div
      id={`view-${at}`}
      role="option"
      aria-selected={at === index}
      style={`padding-left: min(40%, 8px + ${depth} * min(10px, 1.3%))`}
      onPointerMove={() => setIndex(at)}
      onPointerDown={() => setIndex(at)}
    >
      {names[at]}
    </div>
  ));
  const { left = 0, top = 0, right = 0, bottom = 0 } = view?.bounds ?? {};
  const { width, height } = size;
  const inset = [top / height, 1 - right / width, 1 - bottom / height, left / width].map((share) => `${100 * share}%`);
  return (
    <div class="views">
      {png && (
        <div class="outlined">
          <Picture
            png={png}
            alt="The views on the screen"
            onLoad={measure}
            onPointerMove={point}
            onPointerDown={point}
          />
          {view && <i style={{ inset: inset.join(' ') }} />}
        </div>
      )}
      <div>
        <p class="selector" role="status">
          {view?.selector ? (
            <code>{view.selector}</code>
          ) : view ? (
            'It has no selector.'
          ) : (
            'Point at a view for its selector.'
          )}
          {view && <span class="faint small">{` [${left},${top}][${right},${bottom}]`}</span>}
        </p>
        <div
          ref={list}
          role="listbox"
          aria-label="Views"
          aria-activedescendant={view && `view-${index}`}
          tabIndex={0}
          onKeyDown={onKeyDown}
        >
          {rows}
        </div>
      </div>
    </div>
  );
}

const Name = ({ className, id, text, description }: SavedView): ComponentChildren => [
  <span class="faint" title={className}>
    {className.split('.').at(-1)}
  </span>,
  id && <b> {id}</b>,
  text && <bdi> {JSON.stringify(text)}</bdi>,
  description && <bdi class="faint"> ~{description}</bdi>,
];
