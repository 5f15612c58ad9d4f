import type * as JsonPath from 'json-p3';
import { lazyPackage } from '../../common/lazy.js';
import { parseExactJson, parseJson, plainNumbers, stringifyJson } from '../model/json.js';
import { inTime } from '../model/time-limit.js';
import { UnjudgedError } from '../model/unjudged.js';

export const jsonPath = lazyPackage<typeof JsonPath>('json-p3');

const longNumbers = (text: string): string[] => text.match(/(?<![\w."'])\d{16,}(?![\w."'])/g) ?? [];

/** Gives what an RFC 9535 query finds in a JSON text, each as text, or nothing if that is not JSON. */
export function compileJsonPath(path: string): (text: string) => string[] | undefined {
  const query = jsonPath().compile(path);
  const what = (): string => `The JSONPath ${JSON.stringify(path)}`;
  const compared = longNumbers(path);
  return (text) => {
    const document = parseJson(text) as JsonPath.JSONValue;
    if (document === undefined) return undefined;
    // The library compares doubles.
    for (const wanted of compared) {
      const twin = longNumbers(text).find((sent) => sent !== wanted && Number(sent) === Number(wanted));
      if (twin) throw new UnjudgedError(`${what()} cannot tell ${wanted} from ${twin}. Put the number under "value".`);
    }
    const find = (): JsonPath.JSONPathNode[] => query.query(document).nodes;
    // A filter may hold a pattern.
    const nodes = path.includes('?') ? inTime(what, text, find) : find();
    const exact = nodes.length > 0 ? plainNumbers(parseExactJson(text)) : undefined;
    return nodes.map(({ location }) => {
      const item = location.reduce((at, key) => (at as Record<string, unknown>)[key], exact);
      return typeof item === 'string' ? item : stringifyJson(item);
    });
  };
}
