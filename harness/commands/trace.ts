import { compileRoute } from '../../server/match/route.js';
import { clientsJson } from '../instrument/clients.js';
import { textsOf } from '../journey/screen.js';
import { journeyOfSteps } from '../journey/steps.js';
import { describeTrace, traceJson } from '../report/trace.js';
import { runRules } from '../trace/findings.js';
import { withSession } from './devices.js';
import { explainNoRequests } from './no-requests.js';
import { launchOf, type JourneyOptions } from './options.js';

export async function run(app: string, options: JourneyOptions & { json?: boolean }): Promise<number> {
  const { steps, refreshRoute } = options;
  if (refreshRoute !== undefined) compileRoute(refreshRoute);
  await withSession({ ...options, app }, async (session) => {
    const { timeline, views, notIdle } = await journeyOfSteps(launchOf(options), steps).run(session);
    if (notIdle) console.error(notIdle);
    if (timeline.requests.length === 0 && !session.hasDied) console.error(explainNoRequests(session.device.app));
    const { findings, notJudged } = runRules(timeline, { refreshRoute }, compileRoute);
    const output = { timeline, findings, notJudged, screen: textsOf(views) };
    const clients = clientsJson(session.device.app.clients);
    console.log(options.json ? JSON.stringify(traceJson(output, clients), null, 2) : describeTrace(output));
  });
  return 0;
}
