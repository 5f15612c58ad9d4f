import { looksGenerated } from './names.js';
import type { Group, Tree } from './tree.js';

const tagStart = /<(\/?)([A-Za-z_][\w:.-]*)/g;
const attribute = /\s*([^\s"'<>=/\\]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|((?:[^\s"'<>/\\]|\/(?!>))+)))?/dy;
const tagEnd = /\s*(\/?)>/y;
const content = /\s*(?:<!\[CDATA\[((?:(?!\]\]>|<!\[CDATA\[)[^])*)(?:\]\]>)?\s*|([^<]*))/dy;
const voidTag = /^(input|meta|link|img|br|hr)$/i;
/** The `name` of one of these does not name its text. */
const captionTag = /^(a|button|label|option|slot)$/i;

const unprefixed = (name: string): string => name.slice(name.lastIndexOf(':') + 1);

function readAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Reads XML and HTML: attributes, texts and CDATA. An element that is never closed counts only if `cutShort`. */
export function markupIn(text: string, cutShort: boolean): Tree {
  const root: Group = { key: '' };
  const tree: Tree = { groups: [], leaves: [] };
  const open: { tag: string; group: Group }[] = [];
  const openCounts = new Map<string, number>();
  let listKey: string | undefined;
  const add = (group: Group, key: string, start: number, value: string): void =>
    void tree.leaves.push({ start, end: start + value.length, value, group, key });
  const valueOf = (match: RegExpExecArray, from: number): [start: number, value: string] => {
    const index = match.findIndex((group, index) => index >= from && group !== undefined);
    return [match.indices?.[index]?.[0] ?? 0, match[index] ?? ''];
  };
  const close = (tag: string): void => {
    for (let last = openCounts.get(tag) ? open.pop() : undefined; last; last = open.pop()) {
      openCounts.set(last.tag, (openCounts.get(last.tag) ?? 1) - 1);
      if (last.tag === tag) return;
      // As in "Send <token> first", which holds nothing.
      last.group.key = '';
    }
  };

  for (let start = tagStart.exec(text); start; start = tagStart.exec(text)) {
    const [, slash, tag = ''] = start;
    if (slash) {
      close(tag);
      continue;
    }
    const parent = open.at(-1)?.group ?? root;
    const key = (/^(string|data|integer|array|dict)$/.test(tag) && listKey) || unprefixed(tag);
    const group = { parent, key };
    tree.groups.push(group);
    let at = tagStart.lastIndex;
    let isNamed = false;
    for (let match = readAt(attribute, text, at); match; match = readAt(attribute, text, at)) {
      const name = match[1] ?? '';
      if (!name.startsWith('xmlns')) add(group, unprefixed(name), ...valueOf(match, 2));
      isNamed ||= /^(name|key)$/i.test(unprefixed(name)) && !captionTag.test(tag);
      at = attribute.lastIndex;
    }
    tagStart.lastIndex = at;
    listKey = undefined;
    const end = readAt(tagEnd, text, at);
    if (!end || end[1] || voidTag.test(tag)) continue;
    open.push({ tag, group });
    openCounts.set(tag, (openCounts.get(tag) ?? 0) + 1);

    const inner = readAt(content, text, tagEnd.lastIndex) as RegExpExecArray;
    const [from, written] = valueOf(inner, 1);
    const isCut = cutShort && content.lastIndex === text.length && (inner[1] !== undefined || !written.includes('"'));
    if (!isCut && !text.startsWith(`</${tag}`, content.lastIndex)) continue;
    const value = written.trimEnd();
    add(parent, key, from, value);
    if (isNamed || looksGenerated(value)) add(group, 'content', from, value);
    // In a property list, each <key> names the element after it.
    if (tag === 'key') listKey = value;
  }
  if (!cutShort) for (const { group } of open) group.key = '';
  return tree;
}
