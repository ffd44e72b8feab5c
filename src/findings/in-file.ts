/** Runs every rule that a single file in scope shows. */
import { targetsOf } from "../pointcut/targets";
import { asyncArounds } from "./async-around";
import { checkRules } from "./declared";
import type { Finding } from "./finding";
import { lostWithinFile } from "./inheritance";
import { lostInCompiling } from "./lost-in-compiling";
import { marksIn } from "./marks";
import { misplacedTags } from "./misplaced-tags";
import { passedBy } from "./passed-by";
import type { Subject } from "./subject";
import { unreadArguments } from "./tag-arguments";
import { unlistedAspects } from "./unlisted-aspects";
import { unreadTags } from "./unread-tags";
import { writtenTagsIn } from "./written-tags";

function aboutTags(subject: Subject): Finding[] {
  if (targetsOf(subject.plan).tags.length === 0) return [];
  const marks = marksIn(subject);
  const written = writtenTagsIn(subject.model.ast.comments ?? []);
  return [
    ...unreadTags(subject, marks, written),
    ...misplacedTags(subject, marks),
    ...unreadArguments(subject, marks, written),
  ];
}

const RULES = [aboutTags, passedBy, lostWithinFile, lostInCompiling, asyncArounds, unlistedAspects];

/** Throws if the file breaks a `@DeclareError`. */
export function findingsIn(subject: Subject): Finding[] {
  const declared = checkRules(subject);
  const found = subject.plan.advice ? RULES.flatMap((rule) => rule(subject)) : [];
  return [...declared, ...found.sort((a, b) => (a.line ?? 0) - (b.line ?? 0))];
}
