import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** What follows the `#` of the page's address, and the way to go to another. Back and forward work as for any link. */
export function useAddress(): [string, (link: string) => void] {
  const [link, setLink] = useState(location.hash.slice(1));
  const isKeyHeld = useRef(false);
  useLayoutEffect(() => {
    addEventListener('hashchange', () => setLink(location.hash.slice(1)));
    addEventListener('keydown', ({ repeat }) => (isKeyHeld.current = repeat), true);
    addEventListener('keyup', () => (isKeyHeld.current = false), true);
  }, []);
  function go(next: string): void {
    // An arrow key that is held would fill the history.
    if (isKeyHeld.current) location.replace(`#${next}`);
    else location.hash = next;
    setLink(next);
  }
  return [link, go];
}
