import type { Point } from '../protocol.js';
import type { Target } from '../target.js';

export type Size = { width: number; height: number };

/** From the PNG's header, since the image itself knows only once it has been decoded. */
export function sizeOfPicture(base64: string): Size {
  const header = new DataView(Uint8Array.from(atob(base64.slice(0, 32)), (byte) => byte.charCodeAt(0)).buffer);
  return { width: header.getUint32(16), height: header.getUint32(20) };
}

export const sizeOf = ({ bounds }: Target): Size => ({
  width: bounds.right - bounds.left,
  height: bounds.bottom - bounds.top,
});

export const middleOf = ({ bounds }: Target): Point => ({
  x: Math.floor((bounds.left + bounds.right) / 2),
  y: Math.floor((bounds.top + bounds.bottom) / 2),
});
