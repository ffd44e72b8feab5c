/** What the commands that list join points have in common. */
import { say } from "../project/report";
import type { Declared } from "./survey/declared";
import type { Match, Matcher } from "./survey/matcher";
import { remarksOn, signatureOf } from "./survey/survey";
import { cyan, printable, yellow } from "./terminal";

export function remarkCell(match: Match, notWoven?: string): string {
  const remarks = remarksOn(match, notWoven);
  return remarks && yellow(printable(`(${remarks})`));
}

/** Place, signature and remarks. */
export function rowOf(found: { declared?: Declared; match: Match }, notWoven?: string): string[] {
  const { home, line } = found.match.shadow;
  return [
    cyan(printable(`${home.file}:${line}`)),
    printable(signatureOf(found)),
    remarkCell(found.match, notWoven),
  ];
}

/** An answer that lacks some files is given, but must not pass for a whole one. */
export function statusAfter({ failures }: Matcher): number {
  for (const { message } of failures) say(message);
  return failures.size > 0 ? 1 : 0;
}
