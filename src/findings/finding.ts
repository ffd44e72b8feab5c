/** What Weft has to tell a user about advice that does not do what they believe. */

export type FindingCode =
  | "declared"
  | "not-woven"
  | "stray-tag"
  | "misspelt-tag"
  | "tag-arguments"
  | "unselected-tag"
  | "dropped-tag"
  | "passed-by"
  | "async-around"
  | "idle-advice"
  | "unlisted-aspect"
  | "out-of-scope"
  | "loaded-early"
  | "changed-aspect";

/** Plain data, since it is kept in the cache and sent between threads. */
export interface Finding {
  readonly code: FindingCode;
  /** From the configuration's folder. Missing where the message names the places itself. */
  readonly file?: string;
  readonly line?: number;
  /** The cause. With a remedy to follow, it has no full stop. */
  readonly message: string;
  readonly remedy?: string;
}

/** `file:line: cause. Remedy.` */
export function describeFinding({ file, line, message, remedy }: Finding): string {
  const place = [file, line].filter((part) => part !== undefined).join(":");
  const text = remedy === undefined ? message : `${message}. ${remedy}`;
  return place === "" ? text : `${place}: ${text}`;
}

/** Whoever writes `@DeclareWarning` has chosen not to write `@DeclareError`. */
export function failsStrict({ code }: { readonly code: string }): boolean {
  return code !== "declared";
}

/**
 * A pointcut that does what it says, and may be narrow on purpose. That is for `weft check` and
 * `strict` to ask about, and not for every start to repeat.
 */
export function isAboutBreadth({ code }: Finding): boolean {
  return code === "passed-by" || code === "unselected-tag";
}

/** Why a strict program does not start, or a strict build fails. */
export function describeRefusal(finding: Finding): string {
  const comment =
    finding.file === undefined
      ? ""
      : ` If it is meant, write "// weft-ignore ${finding.code}" there.`;
  return `${describeFinding(finding)}\nThis is an error because "strict" is on.${comment}`;
}
