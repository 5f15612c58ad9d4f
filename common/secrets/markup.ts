import { looksGenerated } from './names.js';
import type { Span } from './spans.js';
import type { Group, Tree } from './tree.js';

const tagStart = /<(\/?)([A-Za-z_][\w:.-]*)/g;
const attribute = /\s*([^\s"'<>=/\\]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|((?:[^\s"'<>/\\]|\/(?!>))+)))?/dy;
const tagEnd = /\s*(\/?)>/y;
const content =
  /\s*(?:<!\[CDATA\[((?:(?!\]\]>|<!\[CDATA\[)[^]){0,1000000})(?:\]\]>)?|<!--[^<>]*>|((?:[^<\]\s]|\](?!\]>))(?:[^<\]]+|\](?!\]>)){0,10000}))/dy;
const voidTag = /^(input|meta|link|img|br|hr)$/i;
/** The `name` of one of these does not name its text. */
const captionTag = /^(a|button|label|option|slot)$/i;

const unprefixed = (name: string): string => name.slice(name.lastIndexOf(':') + 1);

function readAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The first group that took part, from this one on. */
function spanOf(match: RegExpExecArray, from: number): Span {
  const index = match.findIndex((group, index) => index >= from && group !== undefined);
  const [start = 0] = match.indices?.[index] ?? [];
  const value = match[index]?.trimEnd() ?? '';
  return { start, end: start + value.length, value };
}

interface Element {
  tag: string;
  group: Group & { parent: Group };
  /** Whether an attribute names its text. */
  isNamed: boolean;
  texts: Span[];
}

/** Reads XML and HTML: attributes, texts and CDATA. An element that is never closed counts only if `cutShort`. */
export function markupIn(text: string, cutShort: boolean): Tree {
  const root: Group = { key: '' };
  const tree: Tree = { groups: [], leaves: [] };
  const open: Element[] = [];
  const openCounts = new Map<string, number>();
  let listKey: string | undefined;
  let readTo = 0;

  const finish = ({ tag, group, isNamed, texts }: Element, counts: boolean): void => {
    openCounts.set(tag, (openCounts.get(tag) ?? 1) - 1);
    // As in "Send <token> first", which holds nothing.
    if (!counts) group.key = '';
    for (const span of counts ? texts : []) {
      tree.leaves.push({ ...span, group: group.parent, key: group.key });
      if (isNamed || looksGenerated(span.value)) tree.leaves.push({ ...span, group, key: 'content' });
    }
    // In a property list, each <key> names the element after it.
    listKey = tag === 'key' ? texts[0]?.value : undefined;
  };
  const close = (tag: string): void => {
    for (let last = openCounts.get(tag) ? open.pop() : undefined; last; last = open.pop()) {
      finish(last, last.tag === tag);
      if (last.tag === tag) return;
    }
  };

  for (let start = tagStart.exec(text); start; start = tagStart.exec(text)) {
    const [, slash, written = ''] = start;
    const tag = written.toLowerCase();
    const key = (/^(string|data|integer|array|dict)$/.test(tag) && listKey) || unprefixed(written);
    const group = { parent: open.at(-1)?.group ?? root, key };
    let at = tagStart.lastIndex;
    let isNamed = false;
    for (let match = !slash && readAt(attribute, text, at); match; match = readAt(attribute, text, at)) {
      const name = match[1] ?? '';
      if (!name.startsWith('xmlns')) tree.leaves.push({ ...spanOf(match, 2), group, key: unprefixed(name) });
      isNamed ||= /^(name|key)$/i.test(unprefixed(name)) && !captionTag.test(tag);
      at = attribute.lastIndex;
    }
    tagStart.lastIndex = at;
    const end = readAt(tagEnd, text, at);
    if (slash) close(tag);
    else tree.groups.push(group);
    if (!end) continue;
    if (!slash && !end[1] && !voidTag.test(tag)) {
      open.push({ tag, group, isNamed, texts: [] });
      openCounts.set(tag, (openCounts.get(tag) ?? 0) + 1);
      listKey = undefined;
    }
    // A tag inside CDATA gets only the text next to it. The rest was read with the CDATA.
    const isInside = tagEnd.lastIndex < readTo;
    for (let run = readAt(content, text, tagEnd.lastIndex); run; run = isInside ? null : content.exec(text)) {
      open.at(-1)?.texts.push(spanOf(run, 1));
      readTo = Math.max(readTo, content.lastIndex);
    }
  }
  // With a quote in it, a text that runs to the end has most likely left the JSON string in which its tag stood.
  for (const element of open) finish(element, cutShort && !element.texts.at(-1)?.value.includes('"'));
  return tree;
}
