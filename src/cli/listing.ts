/** What the commands that list join points have in common. */
import { say } from "../project/report";
import type { Declared } from "../analysis/declared";
import type { Match, Matcher } from "../analysis/matcher";
import { remarksOn, signatureOf } from "../analysis/advice-map";
import { cyan, printable, yellow } from "./terminal";

export function remarkCell(match: Match, notWoven?: string): string {
  const remarks = remarksOn(match, notWoven);
  return remarks && yellow(printable(`(${remarks})`));
}

/** Place, signature and remarks. */
export function rowOf(found: { declared?: Declared; match: Match }, notWoven?: string): string[] {
  const { location, line } = found.match.shadow;
  return [
    cyan(printable(`${location.file}:${line}`)),
    printable(signatureOf(found)),
    remarkCell(found.match, notWoven),
  ];
}

/** An answer that lacks some files is given, but must not pass for a whole one. */
export function statusAfter({ failures }: Matcher): number {
  for (const { message } of failures) say(message);
  return failures.size > 0 ? 1 : 0;
}
