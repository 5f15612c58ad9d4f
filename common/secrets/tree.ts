import { describesSecret, holdsSecrets, isSecretName, looksGenerated, type Judge } from './names.js';
import type { Secret, Span } from './spans.js';

/** An object or an element, under the key that its parent gives it. A list is no group: its items take its key. */
export interface Group {
  parent?: Group;
  key: string;
}

export interface Leaf extends Span {
  group: Group;
  key: string;
  /** Unset for text. A `word` has no quotes around it. */
  kind?: 'number' | 'word';
}

/** Parents come before their children. */
export interface Tree {
  groups: Group[];
  leaves: Leaf[];
}

/** As in `{ "name": "password", "value": "..." }` and `<meta name="csrf-token" content="...">`. */
const labelKey = /^(name|key|id|type|field|label|property|param|parameter|header|http-equiv)$|[a-z_-](name|key)$/i;
const valueKey = /^(values?|val|content|data|text)$|[a-z_-]value$/i;
/** As in `{ "session": { "id": "..." } }`, where the rest of the object is no secret. */
const innerKey = /^(value|id|key|access|refresh)$/;
const mostLabels = 8;

/** The leaves that are secret by their own key, by a label beside them, or by a key above them. */
export function secretsInTree({ groups, leaves }: Tree, { isSecret, isKept }: Judge): Secret[] {
  const labels = new Map<Group, string[]>();
  for (const { group, key, value } of leaves) {
    // "Season pass" names a thing for sale, but "New password" names a secret.
    if (!labelKey.test(key) || value.length > 100 || (value.includes(' ') && !holdsSecrets(value))) continue;
    labels.set(group, [...(labels.get(group) ?? []), value].slice(0, mostLabels));
  }
  const labelOf = (group: Group | undefined, key: string, value: string): string | undefined =>
    group && valueKey.test(key) ? labels.get(group)?.find((label) => isSecret(label, value)) : undefined;

  const holders = new Map<Group | undefined, string | undefined>();
  for (const group of groups) {
    const { parent, key } = group;
    // A name that the user has added is secret without being one of ours.
    const holds = isSecret(key, '?') && (holdsSecrets(key) || !isSecretName(key, '?'));
    if (!isKept?.(key)) holders.set(group, holds ? key : (labelOf(parent, key, '?') ?? holders.get(parent)));
  }

  return leaves.flatMap(({ group, key, kind, ...span }): Secret[] => {
    const { value } = span;
    if (value === '' || isKept?.(key)) return [];
    const isNumber = kind === 'number';
    // A number under a plural, such as total_tokens, is a count.
    const isOwn = kind !== 'word' && !(isNumber && key.endsWith('s')) && isSecret(key, value);
    const isInner = kind !== 'word' && innerKey.test(key) && isSecret(group.key, value);
    const name = isOwn ? key : (labelOf(group, key, value) ?? (isInner ? group.key : undefined));
    if (name !== undefined) return [{ ...span, name, isNumber }];
    const holder = holders.get(group);
    if (holder === undefined || describesSecret(key)) return [];
    const isDistinct = /^(?!.*:\/\/)\S+$/.test(value) && (looksGenerated(value) || /\d\D|\D\d/.test(value));
    return [{ ...span, name: holder, isNumber, onlyHere: !isDistinct }];
  });
}
