/** What the advice asks of the place where results are kept: memory, or a shared store. */
import type { UnderWay } from "../under-way";

/** One call that the cache is to answer. */
export interface Lookup {
  readonly key: string;
  /** An eviction of any of these removes its result. */
  readonly labels: readonly string[];
  readonly ttl: number;
  /** Those that the call is part of. What it reads is its own until they have committed. */
  readonly transactions: readonly UnderWay[];
  /** Runs the advised function. */
  load(): unknown;
  /** Whether another caller could use this value too. */
  isShareable(value: unknown): boolean;
}

/** A result as the caller gets it, which is a promise if the function gave one. */
export interface Hit {
  readonly result: unknown;
}

export interface Results {
  /** A short cut for the usual call, before a `Lookup` has been made. */
  find(key: string): Hit | undefined;
  through(lookup: Lookup): unknown;
  /** Gives a promise, of whether it has arrived, only if the eviction has to travel. */
  evict(labels: readonly string[]): Promise<boolean> | true;
  clear(): void;
}
