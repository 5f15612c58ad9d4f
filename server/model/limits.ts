const MiB = 1024 * 1024;

/** Input beyond these is refused. docs/server.md states them. */
export const limits = {
  requestBodyBytes: 64 * MiB,
  adminBodyBytes: 16 * MiB,
  fixtureFileBytes: 64 * MiB,
  recordedBodyBytes: 256 * MiB,
  harFileBytes: 512 * MiB,
  messageBytes: 16 * MiB,
  /** Of one stream. Later messages pass, but are only counted. */
  keptMessages: 10_000,
  keptMessageBytes: 32 * MiB,
  unsentStreamBytes: 64 * MiB,
  nestingDepth: 100,
  yamlAliases: 10_000,
  /** What one pattern may take on one text, with 1 ms more for each 1,000 characters, up to the longest. */
  patternMs: 250,
  longestPatternMs: 5000,
  /** Larger payload files are streamed, so they are neither templated nor kept in the journal. */
  inMemoryPayloadBytes: 4 * MiB,
} as const;

export const inMiB = (bytes: number): string => `${bytes / MiB} MiB`;
