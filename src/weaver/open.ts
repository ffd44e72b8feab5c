/** Opens the selected sites of a module, and writes the table that describes them. */
import type * as t from "@babel/types";
import type { Shadow } from "../pointcut/shadow";
import type { SiteDetails, SiteRecord } from "../pointcut/site-record";
import type { ModuleModel, TypeModel } from "../source/model";
import type { Site } from "../source/shadows";
import { extensionOf } from "../source/source-file";
import { openCall } from "./call";
import { openClass, openStaticInitialization } from "./class";
import { exportHints } from "./commonjs-exports";
import type { SourceMap } from "./edits";
import { openFunction } from "./execution";
import { openField } from "./field";
import { openNew } from "./initialization";
import type { Runnable } from "./runnable";
import type { Selection } from "./select";
import { tableOf } from "./table";
import { Weaving } from "./weaving";

/** A site that was selected, but cannot be woven. */
export interface Declined {
  readonly shadow: Shadow;
  readonly reason: string;
}

export interface Opened {
  readonly code: string;
  /** From `code` to the runnable text. */
  map(): SourceMap;
  /** How many join points were opened. */
  readonly sites: number;
  readonly declined: readonly Declined[];
}

export interface OpenOptions {
  /** Operators can be overloaded in the module. */
  readonly operators?: boolean;
  /** Writes a table even with no sites. A table is what stops a file from being woven again. */
  readonly alwaysMark?: boolean;
}

/**
 * A class registers before its fields do, and a field's wrapper goes around that of the function
 * which it holds.
 */
const OPENING_ORDER: readonly Site["is"][] = ["class", "field", "function", "call", "new"];

/** Returns the site's details, or the reason why it cannot be woven. */
function openSite(
  weaving: Weaving,
  index: number,
  site: Site,
  selection: Selection,
): SiteDetails | string {
  const written = site.is === "field" ? site.model.owner.node : site.model.node;
  const node = written && weaving.runnable.counterpart<t.Node>(written);
  if (!node) return "compiling the file removed it";
  const variable = weaving.siteVariable(index);
  switch (site.is) {
    case "class":
      return openClass(weaving, variable, site.model, node as t.Class, selection);
    case "field":
      return openField(weaving, variable, site.model, node as t.Class | t.Function);
    case "function":
      return openFunction(weaving, index, site.model, node as t.Function);
    case "call":
      return openCall(weaving, variable, node as t.CallExpression, site.via);
    case "new":
      return openNew(weaving, variable, node as t.NewExpression);
  }
}

/** `classSites` gives the index of each class that makes itself known at run time. */
function recordOf(
  site: Site,
  details: SiteDetails,
  classSites: ReadonlyMap<TypeModel | undefined, number>,
): SiteRecord {
  const types = site.shadow.types?.map((facts, i) => ({
    ...facts,
    site: classSites.get(site.types[i]),
  }));
  // The table gives the location once, for all its rows.
  const shadow = { ...site.shadow, location: undefined, types };
  return { ...details, shadow };
}

function openAll(
  weaving: Weaving,
  selection: Selection,
): { records: (SiteRecord | undefined)[]; declined: Declined[] } {
  const records = selection.sites.map((): SiteRecord | undefined => undefined);
  const declined: Declined[] = [];
  const classSites = new Map<TypeModel, number>();
  for (const kind of OPENING_ORDER) {
    for (const [index, site] of selection.sites.entries()) {
      if (site.is !== kind) continue;
      const details = openSite(weaving, index, site, selection);
      if (typeof details === "string") {
        declined.push({ shadow: site.shadow, reason: details });
        continue;
      }
      if (site.is === "class") classSites.set(site.model, index);
      records[index] = recordOf(site, details, classSites);
    }
  }
  for (const [type, index] of classSites) {
    const node =
      selection.initialized.has(type) && weaving.runnable.counterpart(type.node as t.Class);
    if (node) openStaticInitialization(weaving, weaving.siteVariable(index), node);
  }
  return { records, declined };
}

/** Loading the table at once lets doubles and diagnostics see sites that have not run yet. */
function loadTableFirst({ runnable, edits, variable }: Weaving): void {
  const firstStatement = runnable.ast.program.body[0]?.start;
  if (typeof firstStatement === "number") edits.insert(firstStatement, `${variable}(); `);
  else edits.insert(runnable.text.length, `\n${variable}(); `);
}

/** Returns undefined if the module is to run as it is. */
export function openModule(
  model: ModuleModel,
  runnable: Runnable,
  selection: Selection,
  options: OpenOptions,
): Opened | undefined {
  const needsTable = selection.sites.length > 0 || options.alwaysMark;
  if (!needsTable && !options.operators) return undefined;

  const weaving = new Weaving(model, runnable);
  loadTableFirst(weaving);
  const { records, declined } = openAll(weaving, selection);
  const variables = weaving.captures.finish();
  const operators = options.operators
    ? (require("./operators") as typeof import("./operators")).overloadOperators(weaving)
    : [];
  if (!needsTable && operators.length === 0) return undefined;

  const { code, map } = weaving.edits.apply();
  const { file, module } = model.source;
  const table = tableOf(
    weaving,
    { module, file, extension: extensionOf(file) },
    records,
    variables,
  );
  const operatorFunctions = operators.map((line) => `${line}\n`).join("");
  const hints = runnable.format === "commonjs" ? exportHints(runnable.text, code) : "";
  const joinPoints = selection.sites.filter(
    (site, index) =>
      records[index] && (site.is !== "class" || selection.initialized.has(site.model)),
  );
  return {
    code: code + table + operatorFunctions + hints,
    map,
    sites: joinPoints.length,
    declined,
  };
}
