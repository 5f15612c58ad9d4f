/** Cuts a stream of bytes at every multiple of `sizeBytes`, and tells which pieces begin at one. */
export async function* cut(
  source: AsyncIterable<Buffer> | Iterable<Buffer>,
  sizeBytes: number,
): AsyncIterable<{ piece: Buffer; offset: number; begins: boolean }> {
  let offset = 0;
  for await (let rest of source) {
    while (rest.length > 0) {
      const piece = rest.subarray(0, Math.min(rest.length, sizeBytes - (offset % sizeBytes)));
      yield { piece, offset, begins: offset % sizeBytes === 0 };
      offset += piece.length;
      rest = rest.subarray(piece.length);
    }
  }
}
