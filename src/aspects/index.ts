/** Ready advice for `advise`. Nothing in this folder uses more of Weft than its public types. */
export { AccessDeniedError, authorize, type AuthorizeOptions } from "./authorize";
export { cache, type CacheOptions } from "./cache";
export { log, type LogOptions } from "./log";
export { retry, type RetryOptions } from "./retry";
export { trace, type TraceOptions } from "./trace";
export { transactional, type TransactionalOptions } from "./transactional";
