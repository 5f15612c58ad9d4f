/** Whether a request fits a match cannot be told. Saying "no" instead would make a negation true. */
export class UnjudgedError extends Error {
  override name = 'UnjudgedError';
}

/** It could be told from the document of a persisted GraphQL operation, which its client sends when asked. */
export class DocumentNeededError extends UnjudgedError {}

/** For where a "no" decides nothing, such as naming the closest stub. */
export function unlessUnjudged<T>(judge: () => T): T | undefined {
  try {
    return judge();
  } catch (error) {
    if (error instanceof UnjudgedError) return undefined;
    throw error;
  }
}
