// The faults that a contract gives: other replies that the real backend may send.
import { InputError } from '../../../common/errors.js';
import type { Exchange, ReplyVariant } from '../../../common/exchange/exchange.js';
import { groupBy } from '../../../common/lists.js';
import type { MockServer } from '../../../server/index.js';
import { targetName } from '../../trace/target.js';
import type { Timeline } from '../../trace/types.js';

type Kind = ReplyVariant['kind'];

const ofKind =
  (kind: Kind) =>
  ({ variants = [] }: Exchange): ReplyVariant[] =>
    variants.filter((variant) => variant.kind === kind);

export const contractFaults = {
  'optional-missing': ofKind('optional-missing'),
  nulls: ofKind('nulls'),
  'empty-lists': ofKind('empty-lists'),
  'declared-errors': ofKind('declared-errors'),
};

const lacks: Record<Kind, string> = {
  'optional-missing': 'no audited reply that fits the contract has an optional field',
  nulls: 'no audited reply that fits the contract has a value that may be null',
  'empty-lists': 'no audited reply that fits the contract has a list that may be empty',
  'declared-errors': 'the contract declares no error for a request that is audited',
};
const kinds = Object.keys(lacks) as Kind[];

export const labelOf = (disturbance: object): string | undefined => (disturbance as { label?: string }).label;

/** They go on the exchanges, since the plan is made again from the timeline alone, in a process with no server. */
export function noteVariants({ core: { contract } }: MockServer, { exchanges }: Timeline): void {
  if (!contract) return;
  for (const same of groupBy(exchanges, ({ request }) => targetName(request))) {
    // A fault answers whatever the query. An app that got the first page in place of each next one would never stop.
    const differ = new Set(same.map(({ response }) => response?.body.toString('latin1'))).size > 1;
    const once = (variant: ReplyVariant): ReplyVariant =>
      differ && variant.kind !== 'declared-errors' ? { ...variant, reply: { ...variant.reply, times: 1 } } : variant;
    for (const exchange of same) exchange.variants = contract.variantsOf(exchange).map(once);
  }
}

export function requireContract(named: string[] | undefined, contract: string | undefined): void {
  const kind = kinds.find((each) => named?.includes(each));
  if (kind && contract === undefined) throw new InputError(`The fault ${kind} needs a contract. Add --contract FILE.`);
}

/** With no contract there is nothing to say. */
export function unusedContractFaults(
  clean: Timeline[],
  named: string[] | undefined,
  applies: (fault: Kind) => boolean,
): { fault: Kind; why: string }[] {
  const verdicts = clean.flatMap(({ exchanges }) => exchanges.flatMap(({ contract }) => contract ?? []));
  if (verdicts.length === 0) return [];
  const isCovered = verdicts.some(({ operation }) => operation);
  return kinds
    .filter((fault) => (named?.includes(fault) ?? true) && !applies(fault))
    .map((fault) => ({ fault, why: isCovered ? lacks[fault] : 'no request is an operation of the contract' }));
}
