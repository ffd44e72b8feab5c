/** Everything that is wrong with a project. */
import { failsStrict } from "../../findings/finding";
import { withoutSilenced } from "../../findings/silenced";
import type { Codebase } from "../codebase";
import { Matcher } from "../matcher";
import { renamedElsewhere } from "../renamed";
import { checkAspectFiles, checkOperators, checkPrebuilt, checkSources } from "./files";
import { checkPointcuts, pointcutsToCheck } from "./pointcuts";
import { problemOf, type Problem } from "./problem";
import { checkAcrossFiles } from "./project-wide";
import { checkExports } from "./unexported";

export interface Outcome {
  readonly pointcuts: number;
  readonly files: number;
  readonly problems: readonly Problem[];
}

export interface CheckOptions {
  /** Makes errors of the warnings, as the key of that name does. */
  readonly strict?: boolean;
  /** The cache is about to be made, so its state is of no interest. */
  readonly beforeBuild?: boolean;
}

/** A parent in the same file is seen both by the weaver and across the project. */
function withoutRepeats(problems: readonly Problem[]): Problem[] {
  const keyOf = (problem: Problem, index: number): string =>
    problem.code === "passed-by" || problem.code === "dropped-tag"
      ? JSON.stringify([problem.file, problem.line, problem.message])
      : String(index);
  return [...new Map(problems.map((problem, index) => [keyOf(problem, index), problem])).values()];
}

function unsilenced(codebase: Codebase, problems: readonly Problem[]): Problem[] {
  const texts = new Map(codebase.files.map(({ file, text }) => [file, String(text())]));
  const { catalogue, aspectTexts } = codebase.project;
  for (const { file, path } of catalogue.modules) texts.set(file, aspectTexts.get(path) ?? "");
  return problems.flatMap((problem) =>
    problem.severity === "error"
      ? [problem]
      : withoutSilenced([problem], texts.get(problem.file ?? "") ?? ""),
  );
}

/** These leave no advice idle: they only say what cannot be known, or what nothing uses. */
function isRemark(problem: Problem): boolean {
  return !failsStrict(problem) || ["unproven", "unreadable", "unmatched"].includes(problem.code);
}

export function checkProject(codebase: Codebase, options: CheckOptions = {}): Outcome {
  const matcher = new Matcher(codebase);
  const pointcuts = pointcutsToCheck(matcher);
  const parts = [checkAspectFiles, checkExports, checkOperators, checkSources, checkAcrossFiles];
  const found = [
    ...checkPointcuts(matcher, pointcuts),
    ...parts.flatMap((part) => part(codebase)),
    ...renamedElsewhere(matcher).map(problemOf),
    ...(options.beforeBuild ? [] : checkPrebuilt(codebase)),
  ];
  const isStrict = options.strict || codebase.config.strict;
  const problems = unsilenced(codebase, withoutRepeats(found)).map((problem): Problem =>
    isStrict && !isRemark(problem) ? { ...problem, severity: "error" } : problem,
  );
  return { pointcuts: pointcuts.length, files: codebase.files.length, problems };
}
