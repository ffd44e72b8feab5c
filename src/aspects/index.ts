/** Ready advice for `advise`. Nothing in this folder uses more of Weft than its public types. */
export { AccessDeniedError, authorize, type AuthorizeOptions } from "./authorize";
export { cache, type CacheAdvice } from "./caching/cache";
export type { CacheOptions, EvictingOptions, Eviction } from "./caching/options";
export { log, type LogOptions } from "./observing/log";
export { metrics, type MetricsOptions } from "./observing/metrics";
export { trace, type TraceOptions } from "./observing/trace";
export { policy, type PolicyOptions } from "./policy";
export { retry, type RetryOptions } from "./retry";
export type { Propagation, TransactionalOptions } from "./transactions/options";
export { transactional, type TransactionalAdvice } from "./transactions/transactional";
