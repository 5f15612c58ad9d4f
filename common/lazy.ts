import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Loads a package at first use, for code that cannot await. Every test worker imports the server; few need all of it. */
export function lazyPackage<T>(name: string): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= require(name) as T);
}
