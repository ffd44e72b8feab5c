/** What a pointcut would select in a compiled file's source, where no source map leads there. */
import type { Plan } from "../pointcut/declarations";
import { kindsOf } from "../pointcut/kinds";
import { holdsAsWritten, match } from "../pointcut/match";
import { printPointcut } from "../pointcut/print";
import { describeShadow, type Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import type { ModuleModel } from "../source/model";
import { readModule } from "../source/read-module";
import { sitesOf } from "../source/shadows";
import { looksCompiled, SOURCE_MAP_REMEDY } from "./compiled-output";
import type { Finding } from "./finding";

function shadowsOf(model: ModuleModel, { pointcuts }: Plan): Shadow[] {
  // Compiling changes what is called and constructed, but drops nothing that selects those.
  const kinds = pointcuts
    .flatMap(kindsOf)
    .filter((kind) => kind !== "call" && kind !== "initialization");
  return sitesOf(model, new Set(kinds)).map(({ shadow }) => shadow);
}

function selects(pointcut: Pointcut, shadow: Shadow): boolean {
  return holdsAsWritten(match(pointcut, shadow), shadow);
}

/** Compares the file with what seems to be its source. */
function lostFrom(source: ModuleModel, model: ModuleModel, plan: Plan): Finding[] {
  const compiled = new Map(
    shadowsOf(model, plan).map((shadow) => [describeShadow(shadow), shadow]),
  );

  return shadowsOf(source, plan).flatMap((written) => {
    const shadow = compiled.get(describeShadow(written));
    const isLost = (pointcut: Pointcut): boolean =>
      shadow !== undefined &&
      selects(pointcut, { ...written, location: shadow.location }) &&
      !selects(pointcut, shadow);
    return plan.pointcuts.filter(isLost).map((pointcut): Finding => ({
      code: "dropped-tag",
      file: model.source.file,
      line: shadow?.line,
      message:
        `${printPointcut(pointcut)} selects ${describeShadow(written)} in ${source.source.file}, ` +
        "but not here, since compiling dropped the tag or type that it goes by",
      remedy: SOURCE_MAP_REMEDY,
    }));
  });
}

/** With no source at all, a pointcut that asks for hidden members is the one loss that shows. */
function lostVisibility(model: ModuleModel, plan: Plan): Finding[] {
  if (/@private|@protected/.test(model.text)) return [];
  const members = shadowsOf(model, plan).filter(({ className }) => className !== undefined);
  const needsVisibility = (pointcut: Pointcut): boolean =>
    members.some(
      (shadow) =>
        !selects(pointcut, shadow) &&
        (["private", "protected"] as const).some((visibility) =>
          selects(pointcut, { ...shadow, visibility }),
        ),
    );
  return plan.pointcuts.filter(needsVisibility).map((pointcut) => ({
    code: "dropped-tag",
    file: model.source.file,
    line: 1,
    message:
      `${printPointcut(pointcut)} cannot tell which members were private or protected before ` +
      "this file was compiled",
    remedy: SOURCE_MAP_REMEDY,
  }));
}

export function lostInCompiling({ model, plan }: { model: ModuleModel; plan: Plan }): Finding[] {
  const { compiledFrom, file } = model.source;
  if (file.includes("node_modules/") || (!compiledFrom && !looksCompiled(model.text))) return [];
  const hasSource = compiledFrom?.sources.some(({ text }) => text !== undefined);
  if (!compiledFrom || !hasSource) return lostVisibility(model, plan);
  if (compiledFrom.mappings !== undefined) return [];

  const { readSources } =
    require("../source/compiled-origin") as typeof import("../source/compiled-origin");
  const [source] = readSources(compiledFrom, readModule);
  return source ? lostFrom(source, model, plan) : [];
}
