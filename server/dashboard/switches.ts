// What stays on until the page takes it off: faults, edited replies and holds.
import { isDeepStrictEqual } from 'node:util';
import { AdminError } from '../admin/errors.js';
import type { Core } from '../core.js';
import { describeMatch } from '../match/rules.js';
import type { Match } from '../model/types.js';
import type { Hold } from '../stubs/holds.js';
import { editsOf } from './edits.js';
import type { Change, Switch } from './protocol.js';

const idOf = ({ id }: Hold): string => `hold-${id}`;

export const switchesOf = (core: Core): Switch[] => [
  ...core.dispatch.intercepts.all().map(({ id, description }): Switch => ({ id, kind: 'fault', description })),
  ...editsOf(core).map(({ id, description }): Switch => ({ id, kind: 'edit', description })),
  ...core.holds.all().map(({ hold, match, held }): Switch => {
    const description = match === '*' ? 'every request' : describeMatch(match);
    return { id: idOf(hold), kind: 'hold', description, waiting: held.map(({ id }) => id) };
  }),
];

export function hold({ holds }: Core, match: Match): Change {
  if (holds.all().some((open) => isDeepStrictEqual(open.match, match)))
    throw new AdminError(409, `${describeMatch(match)} is held already.`);
  return { type: 'hold', id: idOf(holds.add(match)), match };
}

export function switchOff(core: Core, id: string): Change {
  const { intercepts, stubs } = core.dispatch;
  const held = core.holds.all().find((open) => idOf(open.hold) === id);
  const unwanted = [...intercepts.all(), ...editsOf(core)].find((stub) => stub.id === id);
  if (!held && !unwanted) throw new AdminError(404, 'That is off already.');
  held?.hold.release();
  for (const set of [intercepts, stubs]) set.remove((stub) => stub === unwanted);
  return { type: 'remove', id };
}
