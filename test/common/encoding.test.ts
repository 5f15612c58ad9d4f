import assert from 'node:assert/strict';
import { decodeText } from '../../common/encoding.js';
import { plainExchange } from '../../common/exchange/json.js';

describe('decoding text', () => {
  it('follows a byte order mark, then a known charset, then UTF-8', () => {
    assert.equal(decodeText(Buffer.from('\uFEFFcafé', 'utf16le'), 'latin1'), 'café');
    assert.equal(decodeText(Buffer.from('café', 'latin1'), 'ISO-8859-1'), 'café');
    for (const charset of [undefined, 'unheard-of', 'constructor']) {
      assert.equal(decodeText(Buffer.from('café'), charset), 'café');
    }
  });

  it('shows a body that is not UTF-8 in its declared charset, or else as Latin-1', () => {
    const shown = (type: string, body: Buffer) =>
      plainExchange({ request: { headers: { 'content-type': type }, body } }, 100).request.body.text;
    assert.equal(shown('text/plain; charset=Shift_JIS', Buffer.from([0x82, 0xa0])), 'あ');
    assert.equal(shown('text/plain', Buffer.from('café', 'latin1')), 'café');
  });
});
