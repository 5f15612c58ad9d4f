import type { JourneyResult } from '../../journey/journey.js';
import type { View } from '../../journey/screen.js';
import { launchSource, literal, stepSource } from '../../journey/source.js';
import type { LaunchOptions } from '../../session/intent.js';
import { matchFor, nameOf, targetOf } from '../../trace/target.js';
import type { Timeline } from '../../trace/types.js';

const maxTexts = 5;
/** A date or a time would be the same in two runs a second apart, and differ tomorrow. */
const looksLikeTime = /\d:\d\d|\d[-/.]\d+[-/.]\d|\b20\d\d\b|\bago\b/;

function arrivals({ exchanges }: Timeline, name: string): number {
  return exchanges.filter(({ request }) => nameOf(targetOf(request)) === name).length;
}

function requestClaims([{ timeline }, again]: [JourneyResult, JourneyResult]): string[] {
  const targets = new Map(timeline.exchanges.map(({ request }) => [nameOf(targetOf(request)), targetOf(request)]));
  return [...targets].flatMap(([name, target]) => {
    const times = arrivals(timeline, name);
    const timesAgain = arrivals(again.timeline, name);
    if (timesAgain === 0) return [];
    const match = matchFor(target);
    const byVolley = timeline.requests.findLast(
      (request) => request.seenBy === 'app' && nameOf(targetOf(request)) === name,
    );
    const claims = [
      `await expect(backend).toHaveReceived(${literal(match)}${times === timesAgain ? `, { times: ${times} }` : ''});`,
    ];
    if (byVolley?.outcome === 'delivered' && typeof match === 'string')
      claims.push(`await expect(app).toHaveDelivered(${literal(match)});`);
    return claims;
  });
}

function screenClaims([{ views, timeline }, again]: [JourneyResult, JourneyResult]): string[] {
  const isSteady = ({ text, className }: View): boolean =>
    className !== 'android.widget.Toast' &&
    text.trim() !== '' &&
    text.length <= 200 &&
    !looksLikeTime.test(text) &&
    again.views.some((view) => view.text === text);
  // What came from a reply says most about the network, so it goes first.
  const cameFromReply = ({ text }: View): number =>
    Number(timeline.exchanges.some(({ response }) => response?.body.includes(text)));
  const texts = views
    .filter(isSteady)
    .sort((a, b) => cameFromReply(b) - cameFromReply(a))
    .map(({ text }) => text);
  return [...new Set(texts)].slice(0, maxTexts).map((text) => {
    const view = views.find((candidate) => candidate.text === text);
    const hasOwnId = view?.id && views.filter(({ id }) => id === view.id).length === 1;
    if (hasOwnId) return `await expect($(${literal(`id=${view.id}`)})).toHaveText(${literal(text.trim())});`;
    const quoted = /["\\\n]/.test(text) ? `textStartsWith("${text.split(/["\\\n]/)[0]}")` : `text("${text}")`;
    return `await expect($(${literal(`android=new UiSelector().${quoted}`)})).toBeDisplayed();`;
  });
}

/** A spec that asserts what both runs agree on. */
export function firstSpec(title: string, launch: LaunchOptions, runs: [JourneyResult, JourneyResult]): string {
  const actions = [
    launchSource(launch),
    ...runs[0].done.flatMap((step) => [stepSource(step), 'await app.idle();']).slice(0, -1),
  ];
  const requests = requestClaims(runs);
  const paragraphs = [
    actions,
    requests.length > 0 ? requests : ["await expect(backend).not.toHaveReceived('*');"],
    screenClaims(runs),
  ];
  const body = paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `    ${line}\n`).join(''));
  return [
    "import { app, backend } from 'backcourt/wdio';\n\n",
    `describe(${literal(title)}, () => {\n`,
    "  it('makes its requests and shows its screen', async () => {\n",
    body.join('\n'),
    '  });\n});\n',
  ].join('');
}
