import { plural, printable } from '../../../../common/text.js';
import type { Difference } from './compare.js';

export interface Conformance {
  /** What a reader of a bug report asks first. It names neither the device's serial nor its address. */
  setting: { backcourt: string; host: string; device: string };
  scenarios: string[];
  differences: Difference[];
}

/** Indented, so that no line of a log can end the block. */
const asCode = (text: string): string => text.replace(/^(?=.)/gm, '    ');

/** Markdown that can be pasted as it is. */
export function describeConformance({ setting, scenarios, differences }: Conformance): string {
  const count = plural(scenarios.length, 'scenario');
  const summary =
    differences.length === 0
      ? `The device and the embedded one gave the same results in all ${count}.`
      : `The device and the embedded one differ in ${differences.length} of ${count}.`;
  const facts = `- backcourt: ${setting.backcourt}\n- Host: ${setting.host}\n- Device: ${setting.device}`;
  return printable(['## Conformance', facts, ...differences.flatMap(describeDifference), summary].join('\n\n'));
}

function describeDifference({ scenario, steps, onlyEmbedded, onlyDevice, evidence }: Difference): string[] {
  const sides = [...onlyEmbedded.map((fact) => `embedded: ${fact}`), ...onlyDevice.map((fact) => `device:   ${fact}`)];
  return [
    `### ${scenario}`,
    `Steps: ${steps.join(' > ') || 'none was done'}`,
    asCode(sides.join('\n')),
    ...(['device', 'embedded'] as const).map(
      (side) => `<details><summary>Timeline and log: ${side}</summary>\n\n${asCode(evidence[side])}\n\n</details>`,
    ),
  ];
}
