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

type Settings = Pick<Config, "debug" | "strict">;

/**
 * Hands each warning to `tell`, or under `strict` throws it. `unwritableSaid` is shared between
 * threads, so that only one of them warns of the cache.
 */
export function reporterTo(
  tell: (message: string) => void,
  { debug, strict }: Settings,
  unwritableSaid: Int32Array = new Int32Array(1),
): Reporter {
  return {
    warn(finding) {
      if (strict && failsStrict(finding)) throw new WeftError(describeRefusal(finding));
      if (debug || !isAboutBreadth(finding)) tell(printable(describeFinding(finding)));
    },
    debug: debug ? (message) => say(printable(message)) : undefined,
    unwritable(message) {
      const isFirst = Atomics.exchange(unwritableSaid, 0, 1) === 0;
      if (isFirst) tell(printable(`${message} Weaving in memory instead.`));
    },
  };
}

/** Says each warning once. */
export function stderrReporter(settings: Settings, unwritableSaid?: Int32Array): Reporter {
  const said = new Set<string>();
  const tell = (message: string): void => {
    if (!said.has(message)) sayWarning(message);
    said.add(message);
  };
  return reporterTo(tell, settings, unwritableSaid);
}

/** For work that writes nothing, and whose warnings are reported elsewhere. */
export const silentReporter: Reporter = { warn() {}, unwritable() {} };
