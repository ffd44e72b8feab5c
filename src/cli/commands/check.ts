import { WeftError } from "../../errors";
import {
  checkAspectFiles,
  checkOperators,
  checkPrebuilt,
  checkSources,
} from "../../analysis/check/files";
import { checkPointcuts, pointcutsToCheck } from "../../analysis/check/pointcuts";
import { problemFrom, type Problem } from "../../analysis/check/problem";
import { checkTags } from "../../analysis/check/stray-tags";
import { Codebase } from "../../analysis/codebase";
import { placeOf } from "../../analysis/declared";
import { Matcher } from "../../analysis/matcher";
import { count } from "../../plural";
import { bold, cyan, dim, green, print, printable, printJson, red, yellow } from "../terminal";

interface Outcome {
  readonly pointcuts: number;
  readonly files: number;
  readonly problems: readonly Problem[];
}

function examine(options: { config?: string; json?: boolean }): Outcome {
  try {
    const codebase = new Codebase(options);
    const matcher = new Matcher(codebase);
    const pointcuts = pointcutsToCheck(matcher);
    const problems = [
      ...checkPointcuts(matcher, pointcuts),
      ...[checkAspectFiles, checkOperators, checkSources, checkTags, checkPrebuilt].flatMap(
        (part) => part(codebase),
      ),
    ];
    return { pointcuts: pointcuts.length, files: codebase.files.length, problems };
  } catch (error) {
    // A program that asked for JSON gets JSON, whatever is wrong.
    if (!(error instanceof WeftError) || !options.json) throw error;
    return { pointcuts: 0, files: 0, problems: [problemFrom("error", "configuration", error)] };
  }
}

function linesOf({ severity, file, line, message, pointcut, hints }: Problem): string[] {
  const place = file === undefined ? "" : `${cyan(printable(placeOf({ file, line })))}: `;
  return [
    `${place}${bold((severity === "error" ? red : yellow)(severity))}: ${bold(printable(message))}`,
    ...(pointcut === undefined
      ? []
      : [`    ${dim(printable(pointcut.trim().replace(/\s+/g, " ")))}`]),
    ...hints.map((hint) => `  ${printable(hint.replaceAll("\t", " "))}`),
    "",
  ];
}

export function check(options: { config?: string; json?: boolean }): number {
  const { pointcuts, files, problems } = examine(options);
  const errors = problems.filter(({ severity }) => severity === "error");
  const warnings = problems.filter(({ severity }) => severity === "warning");
  if (options.json) {
    printJson({ ok: errors.length === 0, pointcuts, files, problems: [...errors, ...warnings] });
  } else {
    const found = [
      errors.length > 0 && red(count(errors.length, "error")),
      warnings.length > 0 && yellow(count(warnings.length, "warning")),
    ].filter(Boolean);
    print([
      ...[...errors, ...warnings].flatMap(linesOf),
      `Checked ${count(pointcuts, "pointcut")} against ${count(files, "file")}: ${found.join(", ") || green("no problems")}.`,
    ]);
  }
  return errors.length > 0 ? 1 : 0;
}
