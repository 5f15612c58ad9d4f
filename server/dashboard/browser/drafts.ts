// What is typed lives here and not in its field, so that it outlasts the selection, the connection and a reload.
import { useLayoutEffect, useReducer } from 'preact/hooks';

/** By field. One that was never touched is left out. */
export type Draft = Partial<Record<string, string>>;

const storageKey = 'backcourt-drafts';
const redraws = new Set<(action: unknown) => void>();

function withStorage<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    // Storage may be off or full. Drafts then last until a reload.
    return undefined;
  }
}

const drafts = new Map(withStorage(() => JSON.parse(sessionStorage.getItem(storageKey) ?? '[]') as [string, Draft][]));

function keep(key: string, draft: Draft | undefined): void {
  if (draft) drafts.set(key, draft);
  else drafts.delete(key);
  withStorage(() => sessionStorage.setItem(storageKey, JSON.stringify([...drafts])));
  for (const redraw of redraws) redraw(undefined);
}

export const discard = (key: string): void => keep(key, undefined);

/** The draft is forgotten once `send` has succeeded, unless more was typed meanwhile. */
export async function sendDraft<Result>(key: string, send: (draft: Draft) => Promise<Result>): Promise<Result> {
  const draft = drafts.get(key);
  const result = await send(draft ?? {});
  if (drafts.get(key) === draft) discard(key);
  return result;
}

type Field = (name: string, start?: string) => { value: string; onInput: (event: Event) => void };

/** `field` gives the props that tie an input to the draft. */
export function useDraft(key: string): { draft: Draft | undefined; field: Field } {
  const [, redraw] = useReducer<number, unknown>((draws) => draws + 1, 0);
  useLayoutEffect(() => {
    redraws.add(redraw);
    return () => void redraws.delete(redraw);
  }, []);
  const field: Field = (name, start = '') => ({
    value: drafts.get(key)?.[name] ?? start,
    onInput: ({ target }) => keep(key, { ...drafts.get(key), [name]: (target as HTMLInputElement).value }),
  });
  return { draft: drafts.get(key), field };
}
