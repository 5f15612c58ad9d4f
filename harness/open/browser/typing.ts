import { call } from '../../../server/dashboard/browser/api.js';
import type { Action, Focus } from '../protocol.js';
import type { Target } from '../target.js';
import { gather, inTurn, isQuiet, post, quietly } from './actions.js';

const pauseMs = 250;

/** What is typed between two other actions. */
interface Draft {
  /** The field that seems to have the focus. The page's views may be old, so the device is asked before each send. */
  target?: Target;
  /** What the field is thought to hold. */
  base: string;
  text: string;
}

/** By selector. A password's text is not given back, so this is the only copy that typing can go on from. */
const typed = new Map<string, string>();

const textOf = ({ selector, text, field }: Target): string =>
  [text, typed.get(selector)].find((known) => known?.length === field?.length) ?? text;

function draftFor(target: Target | undefined): Draft {
  const base = target?.field ? textOf(target) : '';
  return { target: target?.field && target, base, text: base };
}

/** What the user has added to `base` goes after what the field really holds. */
function rebased({ target, base, text }: Draft, actual: Target): string {
  const held = textOf(actual);
  if (held === base || (target?.selector === actual.selector && !text.startsWith(base))) return text;
  let kept = 0;
  while (kept < base.length && base[kept] === text[kept]) kept++;
  return held + text.slice(kept);
}

let draft = draftFor(undefined);
let latestTargets: Target[] = [];
let onChange = (): void => {};

function show(next: Draft): void {
  draft = next;
  onChange();
}

async function send(own: Draft): Promise<void> {
  if (own.text === own.base) return;
  const { target } = await call<Focus>('GET', '/open/focus');
  if (!target) throw new Error('No field has the focus, so nothing was typed. Click a field on the screen first.');
  if (own.target?.field?.isPassword && !target.field?.isPassword) {
    throw new Error('The focus has left the password field, so nothing was typed. Click that field again.');
  }
  const text = rebased(own, target);
  Object.assign(own, { target, base: textOf(target), text });
  onChange();
  await post({ type: 'type', selector: target.selector, text });
  own.base = text;
  typed.set(target.selector, text);
}

function sendDraft(): void {
  const own = draft;
  quietly(inTurn(() => send(own)));
}

export const typing = {
  current: (): Readonly<Draft> => draft,

  watch(listener: () => void): void {
    onChange = listener;
  },

  edit(text: string): void {
    draft.text = text;
    gather(sendDraft, pauseMs);
  },

  /** Takes up the app's own changes of the focus or the text, unless something of the user's is on its way. */
  follow(targets: Target[]): void {
    latestTargets = targets;
    if (isQuiet() && draft.text === draft.base) show(draftFor(targets.find(({ field }) => field?.isFocused)));
  },
};

/** Any action may move the focus, so what is typed after it is a new draft. `touched` is the view that it is aimed at. */
export function act(action: Action, touched?: Target): void {
  const before = latestTargets;
  // The new views may overtake the answer.
  quietly(inTurn(() => post(action)).then(() => latestTargets !== before && typing.follow(latestTargets)));
  show(draftFor(touched));
}
