import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseExactJson, stringifyJson } from '../../server/model/json.js';
import { compareNumbers, numberOf } from '../../server/model/number.js';

describe('exact numbers', () => {
  it('come back from JSON as they were written', () => {
    const number = fc.stringMatching(/^-?(0|[1-9]\d{0,25})(\.\d{1,25})?([eE][+-]?\d{1,3})?$/);
    const property = fc.property(number, number, (a, b) => {
      for (const text of [a, `{"__proto__":${a},"text":"[${a}]","list":[${b},{"n":${a}}]}`])
        assert.equal(stringifyJson(parseExactJson(text)), text);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('compare by every digit, and not by their spelling', () => {
    const property = fc.property(fc.bigInt(), fc.bigInt(-2n, 2n), (a, step) => {
      const order = compareNumbers(numberOf(`${a + step}.000`), numberOf(`${a * 10n}e-1`));
      assert.equal(Math.sign(order) + 0, Math.sign(Number(step)));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
