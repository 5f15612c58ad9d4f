// The same stubs for every contender: GET, each with its own 1 KiB reply.

export const bodyBytes = 1024;
/** Only the last byte of a body, so the load generator can tell where a reply ends without parsing it. */
export const lastByte = '~';

export const bodyOf = (index) => `reply ${index} `.padEnd(bodyBytes - 1, 'x') + lastByte;
export const routeOf = (index, shape) => (shape === 'param' ? `/api/items${index}/:id` : `/api/items${index}/42`);
export const pathOf = (index) => routeOf(index, 'exact');
export const indexes = (count) => Array.from({ length: count }, (_, index) => index);
