/** Where findings and debug lines go. Strictness is decided here, and by no rule. */
import { writeSync } from "node:fs";
import type { Config } from "../config/config";
import { codeOf, WeftError } from "../errors";
import {
  describeFinding,
  describeRefusal,
  failsStrict,
  isAboutBreadth,
  type Finding,
} from "../findings/finding";
import { printable, printableLines } from "../printable";

export interface Reporter {
  /** Under `strict` it does not return. */
  warn(finding: Finding): void;
  /** Present only when `debug` is on. */
  debug?(message: string): void;
  /** The cache cannot be written. Throw to make that fatal. */
  unwritable(message: string): void;
}

/** Writes to stderr at once, from any thread, even if the process exits next. */
export function say(message: string): void {
  const bytes = Buffer.from(`weft: ${printableLines(message)}\n`);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(2, bytes, done);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") return;
    }
  }
}

export function sayWarning(message: string): void {
  say(`warning: ${printable(message)}`);
}

/**
 * Says each warning once, or under `strict` throws it. `unwritableSaid` is shared between threads,
 * so that only one of them warns of the cache.
 */
export function stderrReporter(
  { debug, strict }: Pick<Config, "debug" | "strict">,
  unwritableSaid: Int32Array = new Int32Array(1),
): Reporter {
  const said = new Set<string>();
  return {
    warn(finding) {
      if (strict && failsStrict(finding)) throw new WeftError(describeRefusal(finding));
      if (isAboutBreadth(finding) && !debug) return;
      const text = describeFinding(finding);
      if (!said.has(text)) sayWarning(text);
      said.add(text);
    },
    debug: debug ? (message) => say(printable(message)) : undefined,
    unwritable(message) {
      const isFirst = Atomics.exchange(unwritableSaid, 0, 1) === 0;
      if (isFirst) sayWarning(`${message} Weaving in memory instead.`);
    },
  };
}

/** For work that writes nothing, and whose warnings are reported elsewhere. */
export const silentReporter: Reporter = { warn() {}, unwritable() {} };
