import type { Exchange } from '../../common/exchange/exchange.js';
import { checkMatch } from '../match/check.js';
import { allConditions } from '../match/conditions.js';
import { describeMatch } from '../match/rules.js';
import type { MockRequest } from '../model/request.js';
import type { Match, Reply } from '../model/types.js';
import { validateReply } from '../reply/validate.js';
import { judge } from './stub.js';

export interface Hold {
  readonly id: number;
  /** The first request that was held. */
  readonly arrived: Promise<Exchange>;
  /** Lets every held request go, and holds no more. Without a reply, they are answered as if they had just come. */
  release(reply?: Reply): void;
}

interface OpenHold {
  hold: Hold;
  match: Match;
  fits: (request: MockRequest) => boolean;
  announce: (exchange: Exchange) => void;
  waiting: { exchange: Exchange; resume: (reply: Reply | undefined) => void }[];
}

export class Holds {
  /** By id, oldest first. */
  readonly #open = new Map<number, OpenHold>();
  #lastId = 0;

  add(match: Match): Hold {
    const conditions = allConditions(checkMatch(match));
    const asker = { description: `The hold on ${describeMatch(match)}` };
    const fits = (request: MockRequest): boolean => judge(asker, conditions, request);
    const id = ++this.#lastId;
    let announce: OpenHold['announce'] = () => {};
    const arrived = new Promise<Exchange>((resolve) => (announce = resolve));
    const release = (reply?: Reply): void => {
      if (reply !== undefined) validateReply(reply);
      const waiting = this.#open.get(id)?.waiting ?? [];
      this.#open.delete(id);
      for (const { resume } of waiting) resume(reply);
    };
    const hold = { id, arrived, release };
    this.#open.set(id, { hold, match, fits, announce, waiting: [] });
    return hold;
  }

  get(id: number): Hold | undefined {
    return this.#open.get(id)?.hold;
  }

  /** Oldest first, each with the requests whose clients are still waiting. */
  all(): { hold: Hold; match: Match; held: Exchange[] }[] {
    return [...this.#open.values()].map(({ hold, match, waiting }) => ({
      hold,
      match,
      held: waiting.map(({ exchange }) => exchange).filter(({ state }) => state === 'held'),
    }));
  }

  /** Whether the request is now held. If so, `resume` is called on release. */
  catch(request: MockRequest, exchange: Exchange, resume: (reply: Reply | undefined) => void): boolean {
    const open = [...this.#open.values()].find(({ fits }) => fits(request));
    open?.waiting.push({ exchange, resume });
    open?.announce(exchange);
    return open !== undefined;
  }

  get any(): boolean {
    return this.#open.size > 0;
  }

  reset(): void {
    this.#open.clear();
  }
}
