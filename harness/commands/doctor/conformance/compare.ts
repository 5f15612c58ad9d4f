import type { Playback } from './play.js';

export interface Difference {
  scenario: string;
  /** The actions up to the first one after which the devices differ. What comes later only follows from that. */
  steps: string[];
  onlyEmbedded: string[];
  onlyDevice: string[];
  evidence: { embedded: string; device: string };
}

/** A scenario that broke off is a difference even if it did so on both, since nothing shows that they agree. */
export function compare(scenario: string, embedded: Playback, device: Playback): Difference | undefined {
  const longer = [embedded, device].reduce((a, b) => (b.observations.length > a.observations.length ? b : a));
  const steps = longer.observations.map(({ after }) => after);
  const evidence = { embedded: embedded.evidence, device: device.evidence };
  for (let index = 0; index <= steps.length; index++) {
    const [here, there] = [embedded.observations[index], device.observations[index]];
    const onlyEmbedded = here ? without(here.facts, there?.facts ?? here.facts) : endOf(embedded);
    const onlyDevice = there ? without(there.facts, here?.facts ?? there.facts) : endOf(device);
    if (onlyEmbedded.length + onlyDevice.length > 0)
      return { scenario, steps: steps.slice(0, index + 1), onlyEmbedded, onlyDevice, evidence };
  }
  return undefined;
}

const endOf = ({ failure }: Playback): string[] => (failure === undefined ? [] : [`broke off: ${failure}`]);

/** Each of `others` cancels one equal fact, so that two findings of a rule differ from one. */
function without(facts: string[], others: string[]): string[] {
  const left = [...facts];
  for (const other of others) if (left.includes(other)) left.splice(left.indexOf(other), 1);
  return left;
}
