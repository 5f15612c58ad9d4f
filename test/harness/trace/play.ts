// For the specs that play situations on an app, and write each one's trace to traces/. real-traces.ts runs them.
import { mkdirSync, writeFileSync } from 'node:fs';
import { app } from 'backcourt/wdio';

const keptBodyBytes = 1024;

export function play(name: string, situation: () => Promise<void>): void {
  it(name, async () => {
    await situation();
    const { startedAt, events, exchanges, steps } = await app.timeline();
    const plain = exchanges.map(({ request, response, ...rest }) => ({
      ...rest,
      request: { ...request, body: request.body.toString('latin1') },
      response: response && { ...response, body: response.body.toString('latin1', 0, keptBodyBytes) },
    }));
    const lines = (items: object[]) => `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`;
    const lists = `"steps":${lines(steps)},"events":${lines(events)},"exchanges":${lines(plain)}`;
    mkdirSync('traces', { recursive: true });
    writeFileSync(`traces/${name}.json`, `{"startedAt":${startedAt},${lists}}\n`);
  });
}
