/** The weaver: a pure function of one file and the plan. */
import { WeftError } from "../errors";
import type { Finding } from "../findings/finding";
import { findingsIn } from "../findings/in-file";
import { notWoven } from "../findings/not-woven";
import { withoutSilenced } from "../findings/silenced";
import type { Plan } from "../pointcut/declarations";
import { mayHaveFindings, mayOpen } from "../pointcut/targets";
import type { ModuleModel } from "../source/model";
import { withinStackLimit } from "../source/parse";
import { readModule } from "../source/read-module";
import { extensionOf, isTypeScript, type SourceFile } from "../source/source-file";
import type { TypeScriptOptions } from "../typescript/options";
import type { SourceMap } from "./edits";
import { openModule } from "./open";
import { withoutRequired } from "./required";
import { runnableOf, type Runnable } from "./runnable";
import { candidatesIn, select } from "./select";
import { composeMaps } from "./source-maps";

export interface WeaveInput extends SourceFile {
  readonly typescript?: TypeScriptOptions;
  /** Operators can be overloaded in it. */
  readonly operators?: boolean;
  /** Set when plugins have changed the text: from it to the file as it was written. */
  readonly origin?: SourceMap;
  /** Gives the model of this text, from a caller that reads it anyway. */
  readonly model?: () => ModuleModel;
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

/** Whether the file is parsed for its findings alone, and would otherwise be left to Node. */
function isOnlyInspected(input: WeaveInput, plan: Plan): boolean {
  const { file, module, text } = input;
  if (isTypeScript(file) || input.operators || input.origin) return false;
  const location = { module, extension: extensionOf(file) };
  return mayHaveFindings(plan, text) && !mayOpen(plan, location, text);
}

/** Undefined for a file that cannot be parsed, and need not be. */
function modelOf(input: WeaveInput, plan: Plan): ModuleModel | undefined {
  try {
    return input.model?.() ?? readModule(input);
  } catch (error) {
    if (error instanceof WeftError && isOnlyInspected(input, plan)) return undefined;
    throw error;
  }
}

function weaveModule(input: WeaveInput, plan: Plan): Woven {
  const written = modelOf(input, plan);
  if (!written) {
    const format = input.format === "module" ? "module" : "commonjs";
    return { format, sites: 0, warnings: [] };
  }
  const guarded = plan.advice && withoutRequired(written);
  const model = guarded ? readModule({ ...input, text: guarded }) : written;
  const candidates = candidatesIn(model, plan);
  const findings = findingsIn({ model, plan, sites: candidates });
  const selection = select(model, plan, candidates);
  const runnable = runnableOf(model, input.typescript);
  const { format, dependencies, map: compiled } = runnable;
  const opened = openModule(model, runnable, selection, {
    operators: input.operators,
    // Text that has been changed must not be changed again, or be passed over as unwoven.
    alwaysMark: input.origin !== undefined || model !== written,
  });
  const declined = opened?.declined.map(notWoven) ?? [];
  const warnings = withoutSilenced([...findings, ...declined], model.text);
  if (!opened) {
    const output = compiled && { code: runnable.text, map: () => compiled };
    return { ...output, format, dependencies, sites: 0, warnings };
  }

  const earlierMaps = [compiled, input.origin].filter((step) => step !== undefined);
  return {
    code: opened.code,
    map: () => composeMaps([opened.map(), ...earlierMaps]),
    format,
    dependencies,
    sites: opened.sites,
    warnings,
  };
}

export function weave(input: WeaveInput, plan: Plan): Woven {
  return withinStackLimit(input.file, () => weaveModule(input, plan));
}
