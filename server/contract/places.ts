// Whether a request is for the contract's servers, and which operation it is there.
import { namesSite } from '../../common/addresses.js';
import { escapeRegExp } from '../../common/text.js';
import type { Description } from '../fixtures/openapi/description.js';
import { takesTheRest, variable, type Found } from '../fixtures/openapi/routes.js';
import type { Server } from '../fixtures/openapi/servers.js';
import { normalizePath } from '../model/path.js';
import { unchecked, type Flaw } from './flaws.js';

/** With neither an operation nor a flaw, the request is for another server. */
export interface Placing {
  /** More than one where templates cannot be told apart. */
  found: Found[];
  flaws: Flaw[];
}

const siteOf = (host = ''): string | undefined => (namesSite(host) ? host : undefined);

const sourceOf = (template: string, any: string): string => template.split(variable).map(escapeRegExp).join(any);

export class Places {
  /** Each once. */
  readonly servers: Server[];
  /** Where the description names no host: those that have been seen to have its operations. */
  readonly #seen = new Set<string>();

  constructor(private readonly description: Description) {
    const all = [...new Set(description.operations.flatMap(({ servers }) => servers))];
    this.servers = [...new Map(all.map((server) => [JSON.stringify(server), server])).values()];
  }

  get namesHost(): boolean {
    return this.servers.some(({ host }) => siteOf(host));
  }

  forget(): void {
    this.#seen.clear();
  }

  /** A server for `localhost` beside one for a site is the developer's own, and is not every other site. */
  serversAt(host: string | undefined, servers = this.servers): Server[] {
    const site = siteOf(host);
    const named = servers.filter((server) => siteOf(server.host));
    if (site === undefined || named.length === 0) return servers;
    return named.filter((server) => new RegExp(`^${sourceOf(server.host as string, '.+')}$`).test(site));
  }

  /** @param methods any of which will do, or undefined for any at all. */
  of(methods: string[] | undefined, host: string | undefined, target: string): Placing {
    const servers = this.serversAt(host);
    if (servers.length === 0) return { found: [], flaws: [] };
    const [path = ''] = target.split('?');
    const site = this.namesHost ? undefined : siteOf(host);
    const here = this.#operationsAt(host, target);
    if (here.length > 0 && site) this.#seen.add(site);
    const withMethod = (wanted = methods): Found[] =>
      here.filter(({ operation }) => wanted?.includes(operation.method) ?? true);
    // HEAD goes wherever GET does.
    const all = withMethod().length === 0 && methods?.includes('HEAD') ? withMethod(['GET']) : withMethod();
    const shapeOf = ({ operation }: Found): string => operation.path.replace(variable, '{}').replace(/#.*/, '');
    if (all[0]) return { found: all.filter((one) => shapeOf(one) === shapeOf(all[0] as Found)), flaws: [] };

    const lost = (flaws: Flaw[]): Placing => ({ found: [], flaws });
    if (here[0]) {
      const allowed = [...new Set(here.map(({ operation }) => operation.method))].join(' or ');
      return lost([
        { text: `the method of ${here[0].operation.path} must be ${allowed}, and is ${methods?.join(' or ')}` },
      ]);
    }
    const isUnder = ({ basePath }: Server): boolean =>
      new RegExp(`^${sourceOf(normalizePath(basePath), '[^/]+')}(/|$)`).test(normalizePath(path));
    const base = servers.find(isUnder);
    if (site && !this.#seen.has(site) && !base?.basePath)
      return lost(
        this.#seen.size > 0
          ? []
          : unchecked(`the contract names no host, and it is not known whether ${site} is its own`),
      );
    if (base) return lost([{ text: `there is no path ${path}` }]);
    const lacking = servers.find(({ basePath }) => this.#operationsAt(host, basePath + target).length > 0);
    if (lacking) return lost([{ text: `the path ${path} lacks the base path ${lacking.basePath}` }]);
    const bases = [...new Set(servers.map(({ basePath }) => basePath))].join(' or ');
    return lost(unchecked(`${path} is not under the contract's base path ${bases}`));
  }

  #operationsAt(host: string | undefined, target: string): Found[] {
    const at = (tried: string): Found[] =>
      this.description
        .operationsAt(tried)
        .filter(({ operation }) => this.serversAt(host, operation.servers).length > 0);
    let found = at(target);
    let [rest = ''] = target.split('?');
    const query = target.slice(rest.length);
    for (let tries = 0; found.length === 0 && tries < 30 && rest.lastIndexOf('/') > 0; tries++) {
      rest = rest.replace(/\/(?=[^/]*$)/, '%2F');
      found = at(rest + query).filter(({ operation }) => takesTheRest.test(operation.path));
    }
    return found;
  }
}
