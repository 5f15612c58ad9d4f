import { brotliDecompressSync, inflateRawSync, unzipSync, type ZlibOptions } from 'node:zlib';
import { inMiB, limits } from './limits.js';

const isOverLimit = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';

function inflate(bytes: Buffer, options: ZlibOptions): Buffer {
  try {
    return unzipSync(bytes, options);
  } catch (error) {
    if (isOverLimit(error)) throw error;
    // Some clients send deflate without its zlib wrapper.
    return inflateRawSync(bytes, options);
  }
}

const decoders = new Map<string, (bytes: Buffer, options: ZlibOptions) => Buffer>([
  ['gzip', unzipSync],
  ['x-gzip', unzipSync],
  ['deflate', inflate],
  ['br', brotliDecompressSync],
]);

/** Apps often put their charset in Content-Encoding, and servers overlook it. */
const noCoding = /^(|identity|chunked|none|binary|utf-?8|us-ascii|iso-8859-\d+)$/;

const over = (limitBytes: number): string => `is over the limit of ${inMiB(limitBytes)}`;
export const tooLarge = over(limits.requestBodyBytes);

const signatures = new Map([
  ['1f8b08', 'gzip'],
  ['28b52f', 'zstd'],
]);

/** The coding that bytes show by their start. Brotli and deflate have no sure sign. */
export const compressionOf = (bytes: Buffer): string | undefined => signatures.get(bytes.toString('hex', 0, 3));

/** Undoes a list of codings such as `deflate, gzip`. If it cannot, it gives the end of the sentence "The body". */
export function decodeBody(
  sent: Buffer,
  codings: string,
  limitBytes: number = limits.requestBodyBytes,
): Buffer | string {
  let bytes = sent;
  for (const written of codings.toLowerCase().split(',').reverse()) {
    const coding = written.trim();
    if (bytes.length === 0 || noCoding.test(coding)) continue;
    const decode = decoders.get(coding);
    if (!decode) return `is encoded as ${JSON.stringify(coding)}, and only gzip, deflate and br can be decoded`;
    try {
      bytes = decode(bytes, { maxOutputLength: limitBytes });
    } catch (error) {
      return isOverLimit(error) ? over(limitBytes) : `is not valid ${coding} (${(error as Error).message})`;
    }
  }
  return bytes;
}

/** A stub may give its body compressed, and the journal has a body from before the server compressed it. */
export function unpacked(bytes: Buffer, coding = ''): Buffer {
  const decoded = decodeBody(bytes, coding);
  return typeof decoded === 'string' ? bytes : decoded;
}
