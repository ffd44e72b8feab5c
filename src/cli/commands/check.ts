import { checkProject, type Outcome } from "../../analysis/check";
import { problemFrom, type Problem } from "../../analysis/check/problem";
import { Codebase } from "../../analysis/codebase";
import { placeOf } from "../../analysis/declared";
import { WeftError } from "../../errors";
import { count } from "../../plural";
import { say } from "../../project/report";
import { bold, cyan, dim, green, print, printable, printJson, red, yellow } from "../terminal";

interface Options {
  readonly config?: string;
  readonly json?: boolean;
  readonly strict?: boolean;
}

function examine(options: Options): Outcome {
  try {
    return checkProject(new Codebase(options), options);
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

/** Prints the errors to stderr, and returns whether there were none. */
export function checkBeforeBuild(config: string | undefined): boolean {
  const { problems } = checkProject(new Codebase({ config }), { beforeBuild: true });
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length === 0) return true;
  process.stderr.write(`${errors.flatMap(linesOf).join("\n")}\n`);
  const verb = errors.length === 1 ? "is" : "are";
  say(`nothing was built: "strict" is on, and there ${verb} ${count(errors.length, "error")}.`);
  return false;
}

export function check(options: Options): number {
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
      `Checked ${count(pointcuts, "pointcut")} against ${count(files, "file")}: ` +
        `${found.join(", ") || green("no problems")}.`,
    ]);
  }
  return errors.length > 0 ? 1 : 0;
}
