import { compileRoute } from '../../server/match/route.js';
import { runJourney } from '../journey/journey.js';
import { textsOf } from '../journey/screen.js';
import { describeTrace, traceJson } from '../report/trace.js';
import { findFindings } from '../trace/findings.js';
import type { JourneyOptions } from './options.js';
import { onStage } from './stage.js';

export async function run(apk: string, options: JourneyOptions & { json?: boolean }): Promise<number> {
  const { steps = [], extra: extras, deepLink, refreshRoute } = options;
  if (refreshRoute !== undefined) compileRoute(refreshRoute);
  await onStage(apk, options, async (connection) => {
    await connection.session.reset();
    const { timeline, views, notIdle } = await runJourney(connection, { launch: { extras, deepLink }, steps });
    if (notIdle) console.error(notIdle);
    const trace = {
      timeline,
      findings: findFindings(timeline, { refreshRoute }, compileRoute),
      screen: textsOf(views),
    };
    console.log(options.json ? JSON.stringify(traceJson(trace), null, 2) : describeTrace(trace));
  });
  return 0;
}
