/** What a probe tells the command: plain data, one line of JSON each. */

/** A bounded copy of a value. What JSON cannot hold is a string in brackets, such as `[Proxy]`. */
export type Preview = null | boolean | number | string | Preview[] | { [key: string]: Preview };

/** The key under which the preview of an instance names its class. */
export const CLASS_KEY = "$class";
/** The key under which the preview of an object counts the properties that it leaves out. */
export const MORE_KEY = "$more";

export interface ErrorPreview {
  readonly name?: string;
  readonly message: string;
  readonly [key: string]: Preview | undefined;
}

export interface Place {
  /** Such as `execution(Shop->buy)`. */
  readonly joinPoint: string;
  readonly file: string;
  readonly line: number;
}

export interface Timed extends Place {
  /** When the call began, in milliseconds since 1970. */
  readonly time: number;
  readonly ms: number;
  readonly error?: ErrorPreview;
}

export interface CallRecord extends Timed {
  readonly type: "call";
  readonly pid: number;
  readonly args: Preview[];
  readonly result?: Preview;
}

export interface Span extends Timed {
  /** Unique in its thread, and greater than its parent's. */
  readonly id: number;
  readonly parent?: number;
  readonly args?: Preview[];
  /** The call was still under way after `ms`. If it ends, it comes again as a tree of its own. */
  readonly unfinished?: true;
}

export interface TreeRecord {
  readonly type: "tree";
  readonly pid: number;
  readonly thread: number;
  /** In the order that they began, so the root is first. */
  readonly spans: readonly Span[];
  /** Quick calls that the tree had no room for. */
  readonly omitted: number;
}

export interface Totals extends Place {
  calls: number;
  errors: number;
  totalMs: number;
  ownMs: number;
  /** Counts of calls by the bucket of their duration. */
  readonly histogram: Record<number, number>;
}

/** The calls that have ended since the last summary. */
export interface SummaryRecord {
  readonly type: "summary";
  readonly rows: readonly Totals[];
}

export interface ProcessRecord {
  readonly type: "process";
  readonly pid: number;
  readonly script: string;
  /** The path of its configuration. */
  readonly config: string;
  readonly open: readonly string[];
}

export type Observation = CallRecord | TreeRecord | SummaryRecord;

export type ProbeRecord =
  | Observation
  | ProcessRecord
  /** The advice is in force, and reaches this many join points in the modules that have loaded. */
  | { readonly type: "attached"; readonly joinPoints: number }
  | { readonly type: "lost"; readonly count: number }
  | { readonly type: "refused"; readonly message: string }
  /** Nothing is left to send. */
  | { readonly type: "ended" };
