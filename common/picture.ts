/** One grey pixel of PNG, in base64. Decoders go by the content, so it serves for any type of image. */
export const greyPixel = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==';
