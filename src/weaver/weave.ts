/** The weaver: a pure function of one file and the plan. */
import type * as t from "@babel/types";
import type { Plan } from "../pointcut/declarations";
import { describeShadow } from "../pointcut/shadow";
import type { SiteDetails, SiteRecord } from "../pointcut/site-record";
import type { TypeModel } from "../reflection/model";
import { withinStackLimit } from "../reflection/parse";
import { readModule } from "../reflection/read-module";
import type { Site } from "../reflection/shadows";
import { extensionOf, type SourceFile } from "../reflection/source-file";
import { openCall } from "./call";
import { openClass, openStaticInitialization } from "./class";
import { exportHints } from "./commonjs-exports";
import type { SourceMap } from "./edits";
import { openFunction } from "./execution";
import { openField } from "./field";
import { openNew } from "./initialization";
import { runnableOf } from "./runnable";
import { select, type Selection } from "./select";
import { composeMaps } from "./source-maps";
import { tableOf } from "./table";
import type { TypeScriptOptions } from "./transpile/options";
import { Weaving } from "./weaving";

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
  readonly warnings: readonly string[];
}

/**
 * A class registers before its fields do, and a field's wrapper goes around that of the function
 * which it holds.
 */
const OPENING_ORDER: readonly Site["is"][] = ["class", "field", "function", "call", "new"];

function open(
  weaving: Weaving,
  variable: string,
  site: Site,
  selection: Selection,
): SiteDetails | string {
  const node = weaving.runnable.counterpart<t.Node>(
    site.is === "field" ? site.model.owner.node! : site.model.node!,
  );
  if (!node) return "compiling the file removed it";
  switch (site.is) {
    case "class":
      return openClass(weaving, variable, site.model, node as t.Class, selection);
    case "field":
      return openField(weaving, variable, site.model, node as t.Class | t.Function);
    case "function":
      return openFunction(weaving, variable, site.model, node as t.Function);
    case "call":
      return openCall(weaving, variable, node as t.CallExpression, site.via);
    case "new":
      return openNew(weaving, variable, node as t.NewExpression);
  }
}

function openAll(weaving: Weaving, selection: Selection): (SiteRecord | undefined)[] {
  const { sites } = selection;
  const records = sites.map((): SiteRecord | undefined => undefined);
  const classSites = new Map<TypeModel, number>();
  for (const kind of OPENING_ORDER) {
    sites.forEach((site, index) => {
      if (site.is !== kind) return;
      const details = open(weaving, `${weaving.variable}_${index}`, site, selection);
      const { home, types, ...shadow } = site.shadow;
      if (typeof details === "string") {
        weaving.warnings.push(
          `${home.file}:${shadow.line}: ${describeShadow(site.shadow)} is not woven, so no advice runs there: ${details}.`,
        );
        return;
      }
      if (site.is === "class") classSites.set(site.model, index);
      records[index] = {
        ...details,
        shadow: {
          ...shadow,
          types: types?.map((facts, i) => ({ ...facts, site: classSites.get(site.types[i]!) })),
        },
      };
    });
  }
  for (const [type, index] of classSites) {
    if (selection.initialized.has(type))
      openStaticInitialization(
        weaving,
        `${weaving.variable}_${index}`,
        weaving.runnable.counterpart(type.node as t.Class)!,
      );
  }
  return records;
}

function weaveModule(input: WeaveInput, plan: Plan): Woven {
  const model = readModule(input);
  const selection = select(model, plan);
  const runnable = runnableOf(model, input.typescript);
  const { format, text, ast, map: compiled } = runnable;
  const unwoven: Woven = {
    format,
    sites: 0,
    warnings: selection.warnings,
    ...(compiled && { code: text, map: () => compiled }),
  };
  // What plugins changed gets a table even with no sites, since that is what stops it from being
  // changed again.
  const needsTable = selection.sites.length > 0 || input.origin !== undefined;
  if (!needsTable && !input.operators) return unwoven;

  const weaving = new Weaving(model, runnable);
  const { file, module } = input;
  // Loading the table at once lets doubles and diagnostics see sites that have not run yet.
  weaving.edits.insert(
    ast.program.body[0]?.start ?? text.length,
    `${ast.program.body[0] ? "" : "\n"}${weaving.variable}(); `,
  );
  const records = openAll(weaving, selection);
  const operators = input.operators
    ? (require("./operators") as typeof import("./operators")).overloadOperators(weaving)
    : [];
  if (!needsTable && operators.length === 0) return unwoven;

  const { code, map } = weaving.edits.apply();
  const table =
    tableOf(weaving, { module, file, extension: extensionOf(file) }, records) +
    operators.map((line) => `${line}\n`).join("");
  return {
    code: code + table + (format === "commonjs" ? exportHints(text, code) : ""),
    map: () => composeMaps([map(), compiled, input.origin].filter((step) => step !== undefined)),
    format,
    sites: records.filter(
      (record, i) =>
        record &&
        (record.is !== "class" ||
          selection.initialized.has(selection.sites[i]!.model as TypeModel)),
    ).length,
    warnings: [...selection.warnings, ...weaving.warnings],
  };
}

export function weave(input: WeaveInput, plan: Plan): Woven {
  return withinStackLimit(input.file, () => weaveModule(input, plan));
}
