import type { Group, Tree } from './tree.js';

const opening = /:[ \t]*\r?\n[ -]/;
const line = /^( *(?:- +)?)(?:([\w.-]{1,100}):(?: +|(?=\r?$)))?["']?([^\r\n]*)/gm;

/** Reads what is nested by indentation, as in YAML. Only `key: value` and `- item` count, so prose does not. */
export function indentsIn(text: string): Tree {
  const tree: Tree = { groups: [], leaves: [] };
  if (!opening.test(text)) return tree;
  const open: { indent: number; group: Group }[] = [];
  for (const { 0: whole, 1: lead = '', 2: key, 3: rest = '', index } of text.matchAll(line)) {
    if (whole.trim() === '') continue;
    while ((open.at(-1)?.indent ?? -1) >= lead.length) open.pop();
    const parent = open.at(-1)?.group;
    const value = rest.trimEnd().replace(/["']$/, '');
    if (key !== undefined && value === '') {
      const group = { parent, key };
      tree.groups.push(group);
      open.push({ indent: lead.length, group });
    } else if (parent && (key !== undefined || lead.includes('-'))) {
      const start = index + whole.length - rest.length;
      tree.leaves.push({ start, end: start + value.length, value, group: parent, key: key ?? '', kind: 'word' });
    }
  }
  return tree;
}
