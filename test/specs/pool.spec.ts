import { app } from 'backcourt/wdio';
import { lab, open } from './screens.js';

/** The sizes of the buffers in the lab's pool, least recently returned first. Its limit is 4,096 bytes. */
const pooled = async () => (await app.timeline()).pools[0]?.contents;

async function donate(...sizes: number[]) {
  for (const bytes of sizes) await lab.press('Donate', bytes);
}

describe('ByteArrayPool', () => {
  beforeEach(() => open('lab'));

  it('[P1] hands back the smallest buffer that fits, even if it is larger than asked', async () => {
    await donate(800, 100, 400);
    await lab.press('Take', 300);

    await lab.shows('Asked for 300, got 400');
    await expect(app).toHaveReusedBuffers({ times: 1, bytes: 400 });
    await expect(app).not.toHaveAllocatedBuffers();
  });

  it('[P2] allocates exactly the size asked when none is large enough', async () => {
    await donate(100);
    await lab.press('Take', 101);

    await expect(app).toHaveAllocatedBuffers({ times: 1, bytes: 101 });
    expect(await pooled()).toEqual([100]);
  });

  it('[P3] stays within its limit by dropping the least recently returned buffers', async () => {
    await donate(1500, 1000, 1400, 2000);

    expect((await app.timeline()).pools[0]?.evictedBytes).toEqual([1500, 1000]);
    expect(await pooled()).toEqual([1400, 2000]);
    await expect(app).toHavePeakPoolBytes(3900);
  });

  it('[P4] drops null and a buffer over its limit, and accepts one that it never lent', async () => {
    await lab.press('Donate null');
    await donate(4097, 4096);

    expect(await pooled()).toEqual([4096]);
    await expect(app).not.toHaveEvictedBuffers();
  });

  it('[P4] lets a borrower keep a buffer, and lends it again only once it is back', async () => {
    await lab.press('Take', 500);
    await lab.press('Take', 500);
    await expect(app).toHaveAllocatedBuffers({ times: 2 });

    await lab.press('Give back');
    await lab.press('Take', 500);
    await expect(app).toHaveReusedBuffers({ times: 1 });
  });

  it('[P5] allocates once for ten copies with a pool that fits, and ten times without', async () => {
    await lab.press('Copy with pool', 2000);
    await lab.press('Copy without', 2000);

    await expect(app).toHaveAllocatedBuffers({ limitBytes: 4096, times: 1 });
    await expect(app).toHaveAllocatedBuffers({ limitBytes: 0, times: 10 });
  });
});
