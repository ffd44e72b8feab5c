import type { Observer } from "./observe";

/** Turns calls into records. There is one for each command. */
export interface Collector<Frame> extends Observer<Frame> {
  /** Called a few times a second, while the program is not too busy for timers. */
  tick?(): void;
  /** Sends all that it holds. Calls may still follow, from the process's other exit listeners. */
  flush?(): void;
}
