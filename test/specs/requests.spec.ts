import { app, backend } from 'backcourt/wdio';
import { lab, open } from './screens.js';

describe('A Gson request', () => {
  beforeEach(() => open('lab'));

  it("[G1] sends its own headers, and delivers a typed result in the reply's charset", async () => {
    backend.stub('GET /lab', {
      bytes: Buffer.from('{ "name": "Café court" }', 'latin1'),
      contentType: 'application/json; charset=ISO-8859-1',
    });
    await lab.press('Gson');

    await lab.shows('Court: Café court');
    await expect(backend).toHaveReceived({ route: 'GET /lab', headers: { 'X-Lab': '1', Accept: 'application/json' } });
  });

  it("[G1] is cached as the reply's headers say", async () => {
    backend.stub('GET /lab', { json: { name: 'Court 2' }, maxAgeSeconds: 60 });
    await lab.press('Gson');
    await lab.press('Gson');

    await expect(app).toHaveServedFromCache('GET /lab');
    await lab.shows('Court: Court 2');
  });

  it('[G2] turns bad JSON into a parse error', async () => {
    backend.stub('GET /lab', { text: '{ "name": ', contentType: 'application/json' });
    await lab.press('Gson');
    await expect(app).toHaveFailed('GET /lab', { error: 'ParseError', status: 200 });
  });

  it('[G2] turns an unknown charset into a parse error', async () => {
    backend.stub('GET /lab', { text: '{}', contentType: 'application/json; charset=no-such-charset' });
    await lab.press('Gson');
    await expect(app).toHaveFailed('GET /lab', { error: 'ParseError', status: 200 });
  });

  it('[G3] is parsed on a worker thread and delivered on the main thread', async () => {
    await lab.press('Gson');
    await expect(app).toHaveDelivered('GET /lab', { parsedOn: 'worker', on: 'main' });
  });
});

describe("Volley's own requests", () => {
  beforeEach(() => open('lab'));

  it('[Q1] deliver a string, a JSON object and a JSON array', async () => {
    backend.stub('GET /lab', [{ text: 'Deuce' }, { json: { sets: 3 } }, { json: [15, 30, 40] }]);

    await lab.press('String');
    await lab.shows('Text: "Deuce"');
    await lab.press('JSON object');
    await lab.shows('Object: {"sets":3}');
    await lab.press('JSON array');
    await lab.shows('Array of 3');
  });

  it('[Q1] deliver an image in the config asked for', async () => {
    backend.stub('GET /lab/image', { fixture: 'photos/clay.png' });
    await lab.press('Image');
    await lab.shows('Image: 768x320 RGB_565');
  });

  it('[Q1] scale an image down to the size asked for, and then ignore the config', async () => {
    backend.stub('GET /lab/image', { fixture: 'photos/clay.png' });
    await lab.press('Image', 96);
    await lab.shows('Image: 96x40 ARGB_8888');
  });
});
