import type { Exchange } from '../../common/exchange/exchange.js';
import { compileMatch } from '../match/route.js';
import type { MockRequest } from '../model/request.js';
import type { Match, Reply } from '../model/types.js';
import { validateReply } from '../reply/validate.js';

export interface Hold {
  readonly id: number;
  /** The first request that was held. */
  readonly arrived: Promise<Exchange>;
  /** Lets every held request go, and holds no more. Without a reply, they are answered as if they had just come. */
  release(reply?: Reply): void;
}

interface Gate {
  fits: (request: MockRequest) => boolean;
  announce: (exchange: Exchange) => void;
  waiting: ((reply: Reply | undefined) => void)[];
}

export class Holds {
  #gates: Gate[] = [];
  readonly #byId = new Map<number, Hold>();
  #lastId = 0;

  add(match: Match): Hold {
    const gate: Gate = { fits: compileMatch(match), announce: () => {}, waiting: [] };
    const arrived = new Promise<Exchange>((resolve) => (gate.announce = resolve));
    this.#gates.push(gate);
    const id = ++this.#lastId;
    const release = (reply?: Reply): void => {
      if (reply) validateReply(reply);
      this.#byId.delete(id);
      this.#gates = this.#gates.filter((other) => other !== gate);
      for (const resume of gate.waiting.splice(0)) resume(reply);
    };
    const hold = { id, arrived, release };
    this.#byId.set(id, hold);
    return hold;
  }

  get(id: number): Hold | undefined {
    return this.#byId.get(id);
  }

  /** Whether the request is now held. If so, `resume` is called on release. */
  catch(request: MockRequest, exchange: Exchange, resume: (reply: Reply | undefined) => void): boolean {
    const gate = this.#gates.find(({ fits }) => fits(request));
    gate?.waiting.push(resume);
    gate?.announce(exchange);
    return gate !== undefined;
  }

  get any(): boolean {
    return this.#gates.length > 0;
  }

  reset(): void {
    this.#byId.clear();
    for (const gate of this.#gates.splice(0)) gate.waiting.length = 0;
  }
}
