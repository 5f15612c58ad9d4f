import type { Bounds } from '../../../common/bounds.js';
import { spellings } from '../../../common/secrets/known.js';
import { isSecretName, looksGenerated } from '../../../common/secrets/names.js';

/** A view on the screen at a failure. */
export interface SavedView {
  className: string;
  id?: string;
  text?: string;
  description?: string;
  bounds: Bounds;
  /** How many views lie above it in the tree. */
  depth: number;
  /** The best one, in WebdriverIO's syntax. */
  selector?: string;
  isPassword?: boolean;
}

/** What a secret field holds is hidden there alone, since an empty field gives its hint as its text. */
export function maskView(view: SavedView): SavedView {
  const { className, id = '', description = '', text, selector } = view;
  if (!text) return view;
  // A label such as "Forgot password" may well have the id `forgot_password`.
  const isValue = /EditText|AutoComplete/.test(className) || looksGenerated(text) || /^\d+$/.test(text);
  if (!view.isPassword && !(isValue && [id, description].some((name) => isSecretName(name, text)))) return view;
  const quotesIt = spellings(text).some((spelling) => selector?.includes(spelling));
  return { ...view, text: '[masked]', selector: quotesIt ? undefined : selector };
}
