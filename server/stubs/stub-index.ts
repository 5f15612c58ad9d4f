import { graphqlOf } from '../../common/graphql/request.js';
import { normalizePath } from '../model/path.js';
import type { MockRequest } from '../model/request.js';
import { anySegment, type IndexKey } from './index-key.js';
import type { Stub } from './stub.js';

export type StubFilter = (stub: Stub) => boolean;

/** The stubs at one place, each list with its winner last. */
class Bucket {
  #stubs: Stub[] | undefined;
  #byParameter: Map<string, Map<string, Stub[]>> | undefined;
  /** Kept apart, so that other requests pass them all at once. */
  #operations: Stub[] | undefined;

  add(stub: Stub, { parameter, isOperation }: IndexKey): void {
    if (isOperation) {
      this.#operations = inserted(this.#operations, stub);
      return;
    }
    if (!parameter) {
      this.#stubs = inserted(this.#stubs, stub);
      return;
    }
    const [name, value] = parameter;
    this.#byParameter ??= new Map();
    const byValue = this.#byParameter.get(name) ?? new Map<string, Stub[]>();
    this.#byParameter.set(name, byValue.set(value, inserted(byValue.get(value), stub)));
  }

  best(request: MockRequest, eligible: StubFilter, rival: Stub | undefined): Stub | undefined {
    let best = bestOf(this.#stubs, request, eligible, rival);
    if (this.#operations && graphqlOf(request)) best = bestOf(this.#operations, request, eligible, best);
    if (this.#byParameter) {
      for (const [name, value] of request.query) {
        best = bestOf(this.#byParameter.get(name)?.get(value), request, eligible, best);
      }
    }
    return best;
  }
}

function inserted(stubs: Stub[] | undefined, stub: Stub): Stub[] {
  if (!stubs) return [stub];
  stubs.splice(stubs.findLastIndex((other) => stub.outranks(other)) + 1, 0, stub);
  return stubs;
}

function bestOf(stubs: Stub[] | undefined, request: MockRequest, eligible: StubFilter, rival?: Stub): Stub | undefined {
  for (let index = (stubs?.length ?? 0) - 1; index >= 0; index--) {
    const stub = stubs?.[index] as Stub;
    if (rival?.outranks(stub)) break;
    if (eligible(stub) && stub.accepts(request)) return stub;
  }
  return rival;
}

class Branch {
  fixed: Map<string, Branch> | undefined;
  wild: Branch | undefined;
  /** Stubs whose path ends here. */
  closed: Bucket | undefined;
  /** Stubs whose path may go on from here. */
  open: Bucket | undefined;

  child(segment: string): Branch {
    if (segment === anySegment) return (this.wild ??= new Branch());
    this.fixed ??= new Map();
    const child = this.fixed.get(segment) ?? new Branch();
    this.fixed.set(segment, child);
    return child;
  }
}

/** Finds a request's stub in time that depends on the length of its path, not on the number of stubs. */
export class StubIndex {
  readonly #exact = new Map<string, Bucket>();
  #root: Branch | undefined;

  add(stub: Stub): void {
    const { key } = stub;
    if (key.exact !== undefined) {
      const bucket = this.#exact.get(key.exact) ?? new Bucket();
      this.#exact.set(key.exact, bucket);
      return bucket.add(stub, key);
    }
    this.#root ??= new Branch();
    const branch = (key.segments ?? []).reduce((at, segment) => at.child(segment), this.#root);
    const end = key.open ? 'open' : 'closed';
    branch[end] ??= new Bucket();
    branch[end].add(stub, key);
  }

  find(request: MockRequest, eligible: StubFilter): Stub | undefined {
    if (this.#exact.size === 0 && !this.#root) return undefined;
    const path = normalizePath(request.path);
    const best = this.#exact.size > 0 ? this.#exact.get(path)?.best(request, eligible, undefined) : undefined;
    return this.#root ? walk(this.#root, path, 1, request, eligible, best) : best;
  }
}

function walk(
  branch: Branch,
  path: string,
  start: number,
  request: MockRequest,
  eligible: StubFilter,
  rival: Stub | undefined,
): Stub | undefined {
  let best = branch.open ? branch.open.best(request, eligible, rival) : rival;
  if (start > path.length) return branch.closed ? branch.closed.best(request, eligible, best) : best;
  const slash = path.indexOf('/', start);
  const end = slash < 0 ? path.length : slash;
  const fixed = branch.fixed?.get(path.slice(start, end));
  if (fixed) best = walk(fixed, path, end + 1, request, eligible, best);
  return branch.wild && end > start ? walk(branch.wild, path, end + 1, request, eligible, best) : best;
}
