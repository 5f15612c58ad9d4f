// The same stubs for every contender, each with its own 1 KiB reply.

export const bodyBytes = 1024;
/** Only the last byte of a body, so the load generator can tell where a reply ends without parsing it. */
export const lastByte = '~';

export const bodyOf = (index) => `reply ${index} `.padEnd(bodyBytes - 1, 'x') + lastByte;
export const pathOf = (index) => `/api/items${index}/42`;
export const indexes = (count) => Array.from({ length: count }, (_, index) => index);

const headers = { 'Content-Type': 'text/plain; charset=utf-8' };
const orderOf = (index) => ({
  customer: { id: 7, name: 'Ada', tags: ['new', 'mobile'] },
  lines: [1, 2, 3].map((line) => ({ product: `product-${line}`, quantity: line, price: 9.5 })),
  order: index,
});

const plain = {
  request: (i) => ({ method: 'GET', path: pathOf(i) }),
  answer: bodyOf,
  native: (i) => ({ request: `GET ${pathOf(i)}`, reply: { text: bodyOf(i) } }),
  mapping: (i) => ({ request: { method: 'GET', url: pathOf(i) }, response: { body: bodyOf(i), headers } }),
};

/** Each gives, for a stub's number, a request, the body that must answer it, and the stub in both formats. */
export const kinds = {
  plain,
  param: { ...plain, native: (i) => ({ ...plain.native(i), request: `GET /api/items${i}/:id` }) },
  template: {
    request: (i) => ({ method: 'GET', path: `${pathOf(i)}?name=Ada`, headers: { 'X-Trace': 'a1' } }),
    answer: (i) => `42 Ada a1 ${bodyOf(i)}`,
    native: (i) => ({
      request: `GET /api/items${i}/:id`,
      reply: {
        text: `{{request.params.id}} {{request.query.name}} {{request.headers.x-trace}} ${bodyOf(i)}`,
        template: true,
      },
    }),
    mapping: (i) => ({
      request: { method: 'GET', urlPath: pathOf(i) },
      response: {
        body: `{{request.path.[2]}} {{request.query.name}} {{request.headers.X-Trace}} ${bodyOf(i)}`,
        headers,
        transformers: ['response-template'],
      },
    }),
  },
  // All on one path, and alike up to their last field, so that neither an index nor an early difference helps.
  json: {
    request: (i) => ({
      method: 'POST',
      path: '/api/orders',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(orderOf(i)),
    }),
    answer: bodyOf,
    native: (i) => ({ request: { route: 'POST /api/orders', json: orderOf(i) }, reply: { text: bodyOf(i) } }),
    mapping: (i) => ({
      request: { method: 'POST', url: '/api/orders', bodyPatterns: [{ equalToJson: orderOf(i) }] },
      response: { body: bodyOf(i), headers },
    }),
  },
};
