/** What the loader tells the runtime. Without a loader the defaults hold. */
import type { NamedPointcut } from "../pointcut/named";
import type { Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import { printable } from "../printable";

/** A call of `advise` in an aspect file. */
export interface DeclaredAdvise {
  readonly expression: string;
  readonly file: string;
  readonly line: number;
  readonly rank: number;
}

/** A call of `advise` that was made while an aspect loaded, but is written in no aspect file. */
export interface UnreadAdvise {
  readonly expression: string;
  readonly pointcut: Pointcut;
  /** The aspect file that led to it. */
  readonly loading: string;
  /** Its stack says where the call is. */
  readonly trace: Error;
}

export interface Session {
  started: boolean;
  named: readonly NamedPointcut[];
  /**
   * The pointcuts whose join points are opened, in modules that have loaded and in those that have
   * not.
   */
  opened: readonly Pointcut[];
  /** The pointcuts under `open`, without those of aspects. */
  listedAsOpen: readonly Pointcut[];
  /**
   * Reads the files in scope that may hold a match for one of `wanted`, and lists the sites that
   * loading them would open.
   */
  sitesInScope(wanted: readonly Pointcut[]): Shadow[];
  /** The calls of `advise` in aspect files that have not been made yet. */
  pending: DeclaredAdvise[];
  readonly unread: UnreadAdvise[];
  /** The aspect file that is being imported. */
  loading: string | undefined;
  warn(message: string): void;
  /** Present only when `debug` is on. */
  debug?(message: string): void;
}

export const session: Session = {
  started: false,
  named: [],
  opened: [],
  listedAsOpen: [],
  sitesInScope: () => [],
  pending: [],
  unread: [],
  loading: undefined,
  warn: (message) => void process.stderr.write(`weft: warning: ${printable(message)}\n`),
};

let waiting: (() => void)[] | undefined;

/** Until `aspectsAreReady`, work given to `whenAspectsAreReady` waits. */
export function aspectsAreLoading(): void {
  waiting = [];
}

export function aspectsAreReady(): void {
  const work = waiting ?? [];
  waiting = undefined;
  work.forEach((task) => task());
}

export function whenAspectsAreReady(task: () => void): void {
  if (waiting) waiting.push(task);
  else task();
}
