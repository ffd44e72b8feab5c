import { writeSync } from "node:fs";
import { codeOf } from "../errors";

export interface Reporter {
  warn(message: string): void;
  /** Present only when `debug` is on. */
  debug?(message: string): void;
  /** The cache cannot be written. Throw to make that fatal. */
  unwritable(message: string): void;
}

/** Writes to stderr at once, from any thread, even if the process exits next. */
export function say(message: string): void {
  const bytes = Buffer.from(`weft: ${message}\n`);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(2, bytes, done);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") return;
    }
  }
}

/** `unwritableSaid` is shared between threads, so that only one of them warns. */
export function stderrReporter(
  debug: boolean,
  unwritableSaid: Int32Array = new Int32Array(1),
): Reporter {
  const said = new Set<string>();
  const warn = (message: string): void => {
    if (!said.has(message)) say(`warning: ${message}`);
    said.add(message);
  };
  return {
    warn,
    debug: debug ? say : undefined,
    unwritable(message) {
      if (Atomics.exchange(unwritableSaid, 0, 1) === 0)
        warn(`${message} Weaving in memory instead.`);
    },
  };
}

/** For work that writes nothing, and whose warnings are reported elsewhere. */
export const silentReporter: Reporter = { warn() {}, unwritable() {} };
