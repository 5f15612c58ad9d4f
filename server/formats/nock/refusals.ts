import type { CompiledFixture } from '../../fixtures/compile.js';
import { errorsIn, loadFixtures } from '../../fixtures/load.js';
import { FixtureError, type Place, type Problem } from '../../fixtures/problem.js';
import { InputError } from '../../errors.js';
import type { Stub } from '../../stubs/stub.js';

export async function loadSound(paths: string | string[], helpers?: object): Promise<CompiledFixture[]> {
  const { fixtures, problems } = await loadFixtures([paths].flat(), 'base');
  const errors = errorsIn(problems, helpers);
  if (errors.length > 0) throw new FixtureError(errors);
  if (fixtures.length === 0) throw new InputError(`There is no fixture in ${[paths].flat().join(', ')}.`);
  return fixtures;
}

/** Each stub and fallback, with where it is written. */
export function placedStubs(fixtures: CompiledFixture[]): { stub: Stub; place: () => Place; isFallback?: true }[] {
  return fixtures.flatMap(({ fixture, stubs, fallback }) => [
    ...stubs.map((stub, index) => ({ stub, place: () => fixture.locate(['stubs', index]) })),
    ...(fallback ? [{ stub: fallback, place: () => fixture.locate(['fallback']), isFallback: true as const }] : []),
  ]);
}

export const refusal = (place: Place, subject: string, names: string[], way: string): Problem => ({
  ...place,
  severity: 'error',
  message: `${subject}: nock cannot express ${[...new Set(names)].join(', ')}. ${way}`,
});

/** The names of the fields that are set, in quotes. */
export const namesIn = <T extends object>(value: T, fields: readonly (keyof T & string)[]): string[] =>
  fields.filter((field) => value[field] !== undefined && value[field] !== false).map((field) => `"${field}"`);

/** What only a real connection can do. */
export const wireFields = ['statusText', 'bodyDelayMs', 'throttle', 'uploadThrottle', 'dribble', 'chunkBytes'] as const;

export function toOrigin(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.pathname === '/') return url;
  throw new InputError(`The origin ${JSON.stringify(text)} is not understood. Write it as https://api.example.test.`);
}

/** The `host` or `host:port` that a stub names, if it names just one. */
export function authorityOf({ rules: { site, host, port } }: Stub): string | undefined {
  return site ?? (typeof host === 'string' ? `${host}${port === undefined ? '' : `:${port}`}` : undefined);
}
