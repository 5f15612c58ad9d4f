const most = { before: 40, characters: 160 };

export function sharedLength(text: string, other: string): number {
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  return same;
}

/** A text of any length within a line, cut so as to show where it first differs from the other. */
export function fromDifference(text: string, other: string): string {
  if (text.length <= most.characters) return text;
  const start = Math.max(0, sharedLength(text, other) - most.before);
  const end = start + most.characters;
  return `${start > 0 ? '...' : ''}${text.slice(start, end)}${end < text.length ? '...' : ''}`;
}
