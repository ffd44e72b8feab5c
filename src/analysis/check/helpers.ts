/** Calls of `advise` in the files that an aspect imports. The loader sees them being made. */
import { sep } from "node:path";
import { WeftError } from "../../errors";
import type { Finding } from "../../findings/finding";
import { withoutSilenced } from "../../findings/silenced";
import { unreadAdvise } from "../../findings/unread-advice";
import { resolveNames } from "../../pointcut/named";
import { parsePointcut } from "../../pointcut/parse";
import { specifiersIn } from "../../project/imports";
import { hasClosedSites } from "../../project/unloaded-sites";
import { adviseCallsIn, isInFunction, writtenPointcut } from "../../source/advise-calls";
import { constantOf } from "../../source/aspect-tags";
import { referencesIn } from "../../source/function-facts";
import { locate } from "../../source/locate";
import type { ModuleModel } from "../../source/model";
import { extensionOf } from "../../source/source-file";
import { lineOf } from "../../source/syntax";
import { orThrow, type Codebase, type CodeFile } from "../codebase";

function imported(codebase: Codebase, specifier: string, importer: CodeFile): CodeFile[] {
  const path = specifier.startsWith("weft-aop") ? undefined : locate(specifier, importer.path);
  if (path === undefined || extensionOf(path) === "") return [];
  return codebase.project.transformer.data.aspectPaths.includes(path) ? [] : [codebase.at(path)];
}

/** Many aspects lead into the same application, and resolving its imports takes time. */
const knownImports = new WeakMap<CodeFile, CodeFile[]>();

/** A package's own imports are not followed. */
function importsOf(codebase: Codebase, file: CodeFile): CodeFile[] {
  if (file.path.includes(`${sep}node_modules${sep}`)) return [];
  const imports =
    knownImports.get(file) ??
    specifiersIn(String(file.text())).flatMap((specifier) => imported(codebase, specifier, file));
  knownImports.set(file, imports);
  return imports;
}

/** The file and all that it imports, directly or not. */
function reachedFrom(codebase: Codebase, start: CodeFile): CodeFile[] {
  const reached = new Set([start]);
  for (const file of reached) for (const next of importsOf(codebase, file)) reached.add(next);
  return [...reached];
}

/** The strings that an aspect passes to functions which it imports from `specifier`. */
function stringsPassedTo(specifier: string, aspect: ModuleModel): string[] {
  return aspect.calls
    .filter(({ node }) => referencesIn(aspect).get(node)?.specifier === specifier)
    .flatMap(({ node }) => ("arguments" in node ? node.arguments : []))
    .map((argument) => constantOf(aspect, argument))
    .filter((value) => typeof value === "string");
}

function reachesClosedSites({ project }: Codebase, expression: string): boolean {
  try {
    const pointcut = resolveNames(parsePointcut(expression), {}, project.catalogue.named);
    return hasClosedSites(project, pointcut);
  } catch (error) {
    // A helper takes other strings too.
    if (error instanceof WeftError) return false;
    throw error;
  }
}

interface Route {
  readonly aspectFile: string;
  /** What may become the pointcut of a call that does not write out its own. */
  readonly passed: readonly string[];
  /** Whether the aspect calls anything that it imports this way. */
  readonly isCalled: boolean;
}

function findingsIn(codebase: Codebase, helper: CodeFile, route: Route): Finding[] {
  const model = String(helper.text()).includes("advise") && helper.model();
  if (!model || model instanceof WeftError) return [];
  const findings = adviseCallsIn(model)
    .filter((call) => route.isCalled || !isInFunction(model, call))
    .flatMap((call) => {
      const written = writtenPointcut(model, call);
      const place = { file: helper.file, line: lineOf(call) };
      return (written === undefined ? route.passed : [written])
        .filter((expression) => reachesClosedSites(codebase, expression))
        .map((expression) => unreadAdvise(expression, route.aspectFile, place));
    });
  return withoutSilenced(findings, model.text);
}

function findingsBehind(codebase: Codebase, aspect: CodeFile): Finding[] {
  const model = orThrow(aspect.model());
  const callees = model.calls.map(({ node }) => referencesIn(model).get(node));
  return [...new Set(specifiersIn(model.text))].flatMap((specifier) => {
    const route = {
      aspectFile: aspect.file,
      passed: stringsPassedTo(specifier, model),
      isCalled: callees.some((callee) => callee?.specifier === specifier),
    };
    return imported(codebase, specifier, aspect)
      .flatMap((file) => reachedFrom(codebase, file))
      .flatMap((helper) => findingsIn(codebase, helper, route));
  });
}

export function adviceInHelpers(codebase: Codebase): Finding[] {
  const findings = codebase.project.catalogue.modules.flatMap(({ path }) =>
    findingsBehind(codebase, codebase.at(path)),
  );
  const keyOf = ({ file, line, message }: Finding): string => `${file}:${line}: ${message}`;
  return [...new Map(findings.map((finding) => [keyOf(finding), finding])).values()];
}
