import { useLayoutEffect } from 'preact/hooks';

const fields = 'input, textarea, select, [contenteditable], [role=textbox], [role=application]';

/** Gives each action a key that works anywhere but in a field. */
export function useKeys(actions: Record<string, () => void>): void {
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const action = actions[event.key];
      const typing = event.target instanceof Element && event.target.closest(fields);
      if (!action || typing || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    };
    document.addEventListener('keydown', onKeyDown);
    return () => document.removeEventListener('keydown', onKeyDown);
  });
}
