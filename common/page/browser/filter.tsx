import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { useKeys } from './keys.js';

/** `/` goes to the field, and Enter or the down arrow leaves it for the list. */
export function Filter({ onChange, onLeave }: { onChange: (filter: string) => void; onLeave: () => void }): VNode {
  const field = useRef<HTMLInputElement>(null!);
  useKeys({ '/': () => field.current.select() });
  const onInput = (): void => onChange(field.current.value);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    onLeave();
  };
  const hint = 'Filter (press /)';
  return (
    <input ref={field} type="search" placeholder={hint} aria-label="Filter" onInput={onInput} onKeyDown={onKeyDown} />
  );
}
