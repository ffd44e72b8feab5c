/** The weaver: a pure function of one file and the plan. */
import type { Finding } from "../findings/finding";
import { notWoven } from "../findings/not-woven";
import type { Plan } from "../pointcut/declarations";
import { withinStackLimit } from "../source/parse";
import { readModule } from "../source/read-module";
import type { SourceFile } from "../source/source-file";
import type { TypeScriptOptions } from "../typescript/options";
import type { SourceMap } from "./edits";
import { openModule } from "./open";
import { runnableOf, type Runnable } from "./runnable";
import { select } from "./select";
import { composeMaps } from "./source-maps";

export interface WeaveInput extends SourceFile {
  readonly typescript?: TypeScriptOptions;
  /** Operators can be overloaded in it. */
  readonly operators?: boolean;
  /** Set when plugins have changed the text: from it to the file as it was written. */
  readonly origin?: SourceMap;
}

export interface Woven {
  /** Missing when the file is to run as it is. */
  readonly code?: string;
  readonly map?: () => SourceMap;
  readonly format: "module" | "commonjs";
  /** How many sites were opened. */
  readonly sites: number;
  readonly warnings: readonly Finding[];
  readonly dependencies?: Runnable["dependencies"];
}

function weaveModule(input: WeaveInput, plan: Plan): Woven {
  const model = readModule(input);
  const selection = select(model, plan);
  const runnable = runnableOf(model, input.typescript);
  const { format, dependencies, map: compiled } = runnable;
  const opened = openModule(model, runnable, selection, {
    operators: input.operators,
    // What plugins have changed must not be changed again.
    alwaysMark: input.origin !== undefined,
  });
  if (!opened) {
    const output = compiled && { code: runnable.text, map: () => compiled };
    return { ...output, format, dependencies, sites: 0, warnings: selection.warnings };
  }

  const earlierMaps = [compiled, input.origin].filter((step) => step !== undefined);
  return {
    code: opened.code,
    map: () => composeMaps([opened.map(), ...earlierMaps]),
    format,
    dependencies,
    sites: opened.sites,
    warnings: [...selection.warnings, ...opened.declined.map(notWoven)],
  };
}

export function weave(input: WeaveInput, plan: Plan): Woven {
  return withinStackLimit(input.file, () => weaveModule(input, plan));
}
