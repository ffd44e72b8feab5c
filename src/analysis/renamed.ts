/**
 * Finds decorators and interfaces that a pointcut would select by, if the weaver could see past the
 * one file that it reads.
 */
import { WeftError } from "../errors";
import type { Finding } from "../findings/finding";
import { kindsOf } from "../pointcut/kinds";
import { match } from "../pointcut/match";
import { printPointcut } from "../pointcut/print";
import { holds } from "../pointcut/residue";
import type { AnnotationFacts, Shadow } from "../pointcut/shadow";
import { nodesOf, ownerPattern, type Pointcut } from "../pointcut/tree";
import { namesBehind, type ModuleFinder } from "../source/hidden-names";
import { locate } from "../source/locate";
import type { AnnotationModel, ModuleModel, TypeModel } from "../source/model";
import type { Site } from "../source/shadows";
import { synonymsIn } from "../source/synonyms";
import type { Codebase, CodeFile } from "./codebase";
import type { Matcher } from "./matcher";

/** A name that only another file shows. */
interface Hidden {
  readonly line: number;
  readonly message: string;
  readonly remedy: string;
  /** The site's shadow as it would be with that name, if that concerns it. */
  reveal(site: Site): Shadow | undefined;
}

function selectsByName(pointcut: Pointcut): boolean {
  return nodesOf(pointcut).some((node) => {
    if ("member" in node) return ownerPattern(node.member)?.subtypes;
    return "pattern" in node ? node.pattern.subtypes : node.type.startsWith("@");
  });
}

function finderFrom(codebase: Codebase, file: CodeFile, model: ModuleModel): ModuleFinder {
  const paths = new Map([[model, file.path]]);
  return (specifier, importer) => {
    const path = locate(specifier, paths.get(importer) ?? file.path);
    if (path === undefined) return undefined;
    const other = codebase.at(path);
    if (!other.isWoven && /[\\/]node_modules[\\/]/.test(path)) return undefined;
    const module = other.model();
    if (module instanceof WeftError) return undefined;
    paths.set(module, path);
    return module;
  };
}

function withTypeFact(
  { shadow, types }: Site,
  type: TypeModel,
  key: "annotations" | "implements",
  name: string,
): Shadow | undefined {
  if (!types.includes(type)) return undefined;
  const revealed = shadow.types?.map((facts, i) =>
    types[i] === type ? { ...facts, [key]: [...(facts[key] ?? []), name] } : facts,
  );
  return { ...shadow, types: revealed };
}

function withDecorator(
  { model, shadow }: Site,
  written: AnnotationModel,
  name: string,
): Shadow | undefined {
  const isSame = (other: AnnotationModel): boolean =>
    other.name === written.name && other.line === written.line;
  if (!("annotations" in model) || !model.annotations.some(isSame)) return undefined;
  const added: AnnotationFacts = { name, args: [] };
  return { ...shadow, annotations: [...(shadow.annotations ?? []), added] };
}

function hiddenIn(type: TypeModel, model: ModuleModel, find: ModuleFinder): Hidden[] {
  const interfaces = namesBehind(type.implements, model, find).map((name): Hidden => ({
    line: type.line,
    message: `${type.name} implements ${name} only by way of another file`,
    remedy: `Add ${name} to its "implements".`,
    reveal: (site) => withTypeFact(site, type, "implements", name),
  }));
  const decorators = [type, ...type.methods, ...type.fields]
    .flatMap(({ annotations }) => annotations)
    .filter(({ nodes }) => nodes !== undefined);
  const renamed = decorators.flatMap((decorator) => {
    const known = [decorator.name, ...synonymsIn(model.ast).ofAnnotation(decorator)];
    return namesBehind(known, model, find).map((name): Hidden => ({
      line: decorator.line,
      message: `@${decorator.name} is called ${name} only in another file`,
      remedy: `Import it as ${name}.`,
      reveal: (site) =>
        type.annotations.includes(decorator)
          ? withTypeFact(site, type, "annotations", name)
          : withDecorator(site, decorator, name),
    }));
  });
  return [...interfaces, ...renamed];
}

function findingsIn(matcher: Matcher, file: CodeFile, pointcuts: readonly Pointcut[]): Finding[] {
  const model = /\bimplements\b|@/.test(String(file.text())) && file.model();
  if (!model || model instanceof WeftError) return [];
  const find = finderFrom(matcher.codebase, file, model);
  const hidden = model.types.flatMap((type) => hiddenIn(type, model, find));
  if (hidden.length === 0) return [];

  return pointcuts.flatMap((pointcut) => {
    const selected = new Set(matcher.joinPoints(pointcut, [file]).map(({ shadow }) => shadow));
    const missed = file.sites(kindsOf(pointcut)).filter(({ shadow }) => !selected.has(shadow));
    const wouldMatch = (shadow: Shadow | undefined): boolean =>
      shadow !== undefined &&
      holds(match(pointcut, shadow), ({ type }) => type !== "subtype" && type !== "constructs");
    return hidden
      .filter((name) => missed.some((site) => wouldMatch(name.reveal(site))))
      .map(({ line, message, remedy }) => ({
        code: "passed-by" as const,
        file: file.file,
        line,
        message: `${message}, so ${printPointcut(pointcut)} does not select it`,
        remedy,
      }));
  });
}

export function renamedElsewhere(matcher: Matcher): Finding[] {
  const { files, project } = matcher.codebase;
  const pointcuts = project.catalogue.plan.pointcuts.filter(selectsByName);
  return pointcuts.length === 0
    ? []
    : files.flatMap((file) => findingsIn(matcher, file, pointcuts));
}
