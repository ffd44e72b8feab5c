/** Findings that take more than one file. The rules are those that the loader uses. */
import { dirname } from "node:path";
import { WeftError } from "../../errors";
import type { Finding } from "../../findings/finding";
import { classesAmong, lostInInheritance, type ClassWithMethods } from "../../findings/inheritance";
import { targetsOf } from "../../pointcut/targets";
import { specifiersIn } from "../../project/imports";
import { tagsLostInCompiling } from "../../project/lost-tags";
import { overlookedTags } from "../../project/overlooked";
import { uncalledAdvice } from "../../project/uncalled-advice";
import { locate } from "../../source/locate";
import { extensionOf } from "../../source/source-file";
import type { Codebase, CodeFile } from "../codebase";
import { importedMembers } from "../imported-members";
import { lineageOf } from "../lineage";
import { adviceInHelpers } from "./helpers";
import { problemOf, type Problem } from "./problem";

function lostBetweenFiles(codebase: Codebase): Finding[] {
  const { plan } = codebase.project.catalogue;
  if (!plan.advice?.pointcuts.length) return [];
  const files = new Map<ClassWithMethods, CodeFile>();
  for (const file of codebase.files.filter(({ text }) => String(text()).includes("class")))
    for (const type of classesAmong(file.sites(["staticinitialization", "execution"])))
      files.set(type, file);
  const byNode = new Map([...files.keys()].map((type) => [type.site.model.node, type]));
  const parentOf = (type: ClassWithMethods): ClassWithMethods | undefined => {
    const file = files.get(type);
    const parent = file && lineageOf(codebase, { type: type.site.model, file }).parent;
    return parent && byNode.get(parent.type.node);
  };
  return lostInInheritance([...files.keys()], parentOf, plan);
}

/** Follows imports out of the scope, as the running program would. */
function overlookedImports(codebase: Codebase): Finding[] {
  const { plan, aspectPaths } = codebase.project.transformer.data;
  const { scope } = codebase.project.transformer;
  if (targetsOf(plan).tags.length === 0) return [];
  const reached = new Set(codebase.files);
  const asked = new Set<string>();
  const findings: Finding[] = [];
  for (const { path, text: read } of reached) {
    const text = read();
    if (text instanceof WeftError || aspectPaths.includes(path)) continue;
    findings.push(...overlookedTags(plan, scope, path, text));
    for (const specifier of specifiersIn(text)) {
      const question = `${dirname(path)}\0${specifier}`;
      const imported = asked.has(question) ? undefined : locate(specifier, path);
      asked.add(question);
      if (imported && extensionOf(imported) !== "" && scope.overlooks(imported))
        reached.add(codebase.at(imported));
    }
  }
  return findings;
}

export function checkAcrossFiles(codebase: Codebase): Problem[] {
  const paths = codebase.files.map(({ path }) => path);
  return [
    ...codebase.project.findings,
    ...uncalledAdvice(codebase.project),
    ...adviceInHelpers(codebase),
    ...tagsLostInCompiling(codebase.project, paths),
    ...lostBetweenFiles(codebase),
    ...importedMembers(codebase),
    ...overlookedImports(codebase),
  ].map(problemOf);
}
