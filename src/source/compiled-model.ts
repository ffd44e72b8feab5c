/** Makes the model of a compiler's output say what its source said. */
import type * as t from "@babel/types";
import type { AnnotationReader } from "./annotations";
import { compiledClassNames, compiledDecorators } from "./compiled-decorators";
import { hideHelpers } from "./compiled-helpers";
import type { Read } from "./compiled-origin";
import type { ModuleModel } from "./model";
import { isTypeScript } from "./source-file";
import { lineOf } from "./syntax";

const APPLIES_DECORATORS = /__decorate|__esDecorate|_ts_decorate|_apply_decs/;

/** The names of the classes that a compiler has renamed. */
export function restoredClassNames({ text, ast }: ModuleModel): Map<t.Node, string> {
  return APPLIES_DECORATORS.test(text) ? compiledClassNames(ast.program) : new Map();
}

function restoreDecorators(model: ModuleModel, annotations: AnnotationReader): void {
  const decorators = compiledDecorators(model.ast.program);
  for (const type of model.types) {
    const ofType = (type.node && decorators.get(type.node)) ?? [];
    for (const { member, isStatic, isField, expression } of ofType) {
      const members = [...type.methods, ...(isField ? type.fields : [])];
      const named = members.filter((other) => other.name === member && other.isStatic === isStatic);
      const annotation = annotations.decorator(expression, lineOf(expression));
      if (!annotation) continue;
      for (const target of member === undefined ? [type] : named)
        target.annotations.push(annotation);
    }
  }
}

/** The last step of reading a file. `read` reads the sources that its map names. */
export function restoreCompiled(
  model: ModuleModel,
  annotations: AnnotationReader,
  read: Read,
): void {
  const { file, compiledFrom } = model.source;
  if (APPLIES_DECORATORS.test(model.text)) restoreDecorators(model, annotations);
  if (!isTypeScript(file)) hideHelpers(model);
  if (compiledFrom?.mappings === undefined) return;
  const origin = require("./compiled-origin") as typeof import("./compiled-origin");
  origin.restoreFromSources(model, compiledFrom.mappings, origin.readSources(compiledFrom, read));
}
