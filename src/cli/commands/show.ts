import { Codebase, orThrow } from "../../analysis/codebase";
import { whyOutOfScope } from "../../analysis/scope-reason";
import { describeFinding } from "../../findings/finding";
import { note } from "../terminal";

export function show(argument: string, options: { config?: string }): number {
  const codebase = new Codebase(options);
  const file = codebase.named(argument);
  const { code, warnings } = orThrow(file.woven());
  process.stdout.write(code === undefined ? orThrow(file.text()) : code.replace(/(?<!\n)$/, "\n"));
  const remarks = !file.isWoven
    ? [`${file.file} ${whyOutOfScope(codebase, file)}`]
    : code === undefined
      ? [`No pointcut matches in ${file.file}, so it runs as it is written.`]
      : warnings.map(describeFinding);
  if (remarks.length > 0) note(() => ["", ...remarks]);
  return 0;
}
