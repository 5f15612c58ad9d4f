import { isSecretName } from './names.js';
import type { Group, Tree } from './tree.js';

const opening = /[[{](?:(?<=([\w.-]{1,64})["']? {0,3}[:=]\s{0,3}(?:Object |Array )?.)|)/g;
const token =
  /(?:"([^"\\\n]*(?:\\.[^"\\\n]*)*)"?|'([^'\\\n]*(?:\\.[^'\\\n]*)*)'?|([^\s"&[\]{}:=,][^\s"[\]{}:=,]*)|&[^\s"[\]{}:=,]*)(\s*[:=])?|[[\]{},]/g;
const noValue = /^(\W*|true|false|null|undefined|Object|Array)$/;

/**
 * Reads JSON and what looks like it, wherever it stands in a text and however it ends. With `words`, values that have
 * no quotes count too, as in a Java map that was logged. `offset` is where the text itself starts.
 */
export function bracketsIn(text: string, words: boolean, offset = 0): Tree {
  const tree: Tree = { groups: [], leaves: [] };
  for (let start = opening.exec(text); start; start = opening.exec(text)) {
    const outside = { group: { key: '' } as Group, key: start[1] ?? '', isList: false, isPair: false };
    const open: (typeof outside)[] = [];
    token.lastIndex = start.index;
    do {
      const match = token.exec(text);
      if (!match) break;
      const [sign, double, single, word, joint] = match;
      const at = open.at(-1) ?? outside;
      const value = double ?? single ?? word;
      if (sign === '[') open.push({ ...at, isList: true, isPair: at.isList });
      else if (sign === '{') {
        const group = { parent: at.group, key: at.key };
        tree.groups.push(group);
        open.push({ group, key: '', isList: false, isPair: false });
      } else if (sign === ']' || sign === '}') open.pop();
      else if (value === undefined || joint) at.key = at.isList ? at.key : (value ?? '');
      else {
        const kind = word === undefined ? undefined : /^-?\d[\d.eE+-]*$/.test(word) ? 'number' : 'word';
        // In a script, what follows `token = read(` is no longer the token.
        if (kind === 'word' && !words && !at.isList) at.key = '';
        if (kind === 'word' && (!words || at.isList || noValue.test(value))) continue;
        const from = offset + match.index + Number(word === undefined);
        tree.leaves.push({ start: from, end: from + value.length, value, group: at.group, key: at.key, kind });
        // As in [["Authorization", "..."]].
        if (at.isPair && isSecretName(value, '')) at.key = value;
        at.isPair = false;
      }
    } while (open.length > 0);
    opening.lastIndex = token.lastIndex || text.length;
  }
  return tree;
}
