export interface Part {
  name?: string;
  fileName?: string;
  /** Lower-case names. */
  headers: Record<string, string>;
  body: Buffer;
}

/** Splits a buffered body. The multipart packages are all streams, and matching has to be synchronous. */
export function parseMultipart(contentType: string, body: Buffer): Part[] {
  const boundary = /^multipart\//i.test(contentType) ? parameter(contentType, 'boundary') : undefined;
  if (!boundary) return [];
  const delimiter = `--${boundary}`;
  const parts: Part[] = [];
  for (let at = body.indexOf(delimiter); at >= 0;) {
    const start = at + delimiter.length;
    const end = body.indexOf(`\r\n${delimiter}`, start);
    if (end < 0) break;
    const headEnd = body.subarray(0, end + 2).indexOf('\r\n\r\n', start);
    if (headEnd >= 0) parts.push(toPart(body.toString('utf8', start, headEnd), body.subarray(headEnd + 4, end)));
    at = end + 2;
  }
  return parts;
}

function toPart(head: string, body: Buffer): Part {
  const headers = Object.fromEntries(
    head.split('\r\n').flatMap((line): [string, string][] => {
      const colon = line.indexOf(':');
      return colon > 0 ? [[line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim()]] : [];
    }),
  );
  const disposition = headers['content-disposition'] ?? '';
  return { name: parameter(disposition, 'name'), fileName: parameter(disposition, 'filename'), headers, body };
}

function parameter(header: string, name: string): string | undefined {
  const found = new RegExp(`;\\s*${name}=(?:"([^"]*)"|([^;\\s]+))`, 'i').exec(header);
  return found?.[1] ?? found?.[2];
}
