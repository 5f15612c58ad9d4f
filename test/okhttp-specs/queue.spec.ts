import { app, backend } from 'backcourt/wdio';
import { lab } from './lab.js';

const repeated = (times: number, result: string) => Array<string>(times).fill(result);

async function connectionsUsed() {
  const { exchanges } = await app.timeline();
  return new Set(exchanges.map(({ connection }) => connection)).size;
}

describe("OkHttp's dispatcher and connections", () => {
  beforeEach(async () => {
    backend.stub('GET /scores', { text: 'Ace' });
    await lab.open();
  });

  it('[O16] runs five calls to one host at a time, and the others in their turn', async () => {
    const replies = backend.hold('GET /scores');
    backend.stub('GET /news', { text: 'Rain' });
    await lab.send('GET /scores', { times: 6 });
    await lab.send('GET /news');
    await expect(backend).toHaveReceived('*', { times: 5 });
    await expect(app).toHaveAttempted('GET /news', { times: 0 });

    replies.release();
    await expect(app).toHaveDelivered('GET /news');
    await expect(backend).toHaveReceived('*', { times: 7 });
    expect((await lab.results()).sort()).toEqual([...repeated(6, 'got 200 Ace'), 'got 200 Rain']);
  });

  it('[O16] never sends the calls that are cancelled while they wait', async () => {
    const replies = backend.hold('GET /scores');
    await lab.send('GET /scores', { times: 7 });
    await lab.press('Cancel waiting');
    replies.release();

    await expect(app).toHaveCancelled('GET /scores', { sent: false });
    await expect(backend).toHaveReceived('GET /scores', { times: 5 });
    expect((await lab.results()).sort()).toEqual([
      ...repeated(2, 'failed with java.io.IOException'),
      ...repeated(5, 'got 200 Ace'),
    ]);
  });

  it('[O16] cannot take back a call that is cancelled in flight', async () => {
    backend.hold('GET /scores');
    await lab.send('GET /scores');
    await lab.press('Cancel all');

    await expect(app).toHaveCancelled('GET /scores', { sent: true });
    await expect(app).not.toHaveDelivered('GET /scores');
    await expect(backend).toHaveReceived('GET /scores', { times: 1 });
    expect(await lab.results()).toEqual([expect.stringMatching(/^failed/)]);
  });

  it('[O17] reuses a connection once its body is closed, but not while one is left open', async () => {
    await lab.send('GET /scores', { reply: 'close' });
    await expect(app).toHaveDelivered('GET /scores');
    await lab.send('GET /scores', { reply: 'leave-open' });
    expect(await connectionsUsed()).toBe(1);
    await lab.send('GET /scores');
    // On HTTP/2 an open body takes up only its own stream.
    expect(await connectionsUsed()).toBe((await lab.usedHttp2()) ? 1 : 2);

    const { requests } = await app.timeline();
    expect(requests.map(({ outcome }) => outcome)).toEqual(['delivered', 'pending', 'delivered']);
    await expect(app).toHaveFinding('body-leaked');
    expect(await lab.results()).toEqual(['got 200', 'got 200', 'got 200 Ace']);
  });

  it("has no buffer pool like Volley's, and a matcher for one says so", async () => {
    await lab.send('GET /scores');

    const claim = expect(app).not.toHaveReusedBuffer('GET /scores', { wait: 0 });
    await expect(claim).rejects.toThrow('This has no meaning for OkHttp');
  });
});
