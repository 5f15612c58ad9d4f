import { lazyPackage } from '../lazy.js';
import type * as Dialect from './wiremock/dialect.js';

const requireDialect = lazyPackage<typeof Dialect>('./formats/wiremock/dialect.js');
let imported: typeof Dialect | undefined;

/** WireMock's templates and JSONPath. They are needed by code that cannot await, and by few servers. */
export const wiremockDialect = (): typeof Dialect => imported ?? requireDialect();

/** For a reader that has imported the dialect anyway. `require` finds it only in the built package, not in the sources. */
export function provideDialect(dialect: typeof Dialect): void {
  imported = dialect;
}
