import { lazyPackage } from '../lazy.js';
import type * as Dialect from './wiremock/dialect.js';

/** WireMock's templates and JSONPath. They are needed by code that cannot await, and by few servers. */
export const wiremockDialect = lazyPackage<typeof Dialect>('./formats/wiremock/dialect.js');
