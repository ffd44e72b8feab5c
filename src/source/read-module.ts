/** Walks a file once and builds its model. */
import type * as t from "@babel/types";
import { AnnotationReader } from "./annotations";
import { restoreCompiled, restoredClassNames } from "./compiled-model";
import { Declarations } from "./declarations";
import { looksLikeConstructor } from "./identities";
import type { ModuleModel, Place, TypeModel } from "./model";
import { namingOf } from "./naming";
import { parameterName } from "./parameters";
import { parseSource, withinStackLimit } from "./parse";
import { ReachReader } from "./reach";
import { withoutBom, type SourceFile } from "./source-file";
import {
  assignedOnThis,
  hasUseStrict,
  isClass,
  isDirectEval,
  isField,
  isFunction,
  lineOf,
  memberKeyName,
} from "./syntax";
import { eachChild } from "./walk";

const REPEATS = new Set([
  "ForStatement",
  "ForInStatement",
  "ForOfStatement",
  "WhileStatement",
  "DoWhileStatement",
]);

/** The place of code that belongs to `type`, such as the body of `Foo.prototype.bar`. */
export function inside(
  type: TypeModel | undefined,
  types: readonly TypeModel[],
): readonly TypeModel[] {
  return type && types[0] !== type ? [type, ...types] : types;
}

function collect(model: ModuleModel, declarations: Declarations): void {
  const ancestors: t.Node[] = [];
  const reach = new ReachReader(model.text, declarations);

  /** Records what the node declares, and returns the place of its children. */
  function enter(node: t.Node, place: Place): Place {
    if (isFunction(node)) {
      const declared = declarations.function(node, ancestors, place);
      reach.note(node, ancestors, place, declared);
      const isArrow = node.type === "ArrowFunctionExpression";
      const canConstruct =
        declared?.role === "function" &&
        !isArrow &&
        !("key" in node) &&
        !node.async &&
        !node.generator;
      const type =
        canConstruct && looksLikeConstructor(declared.name)
          ? declarations.constructorFunction(declared)
          : undefined;
      return {
        ...place,
        types: inside(declared?.owner ?? type, place.types),
        once: false,
        strict: place.strict || hasUseStrict(node.body),
        constructing: declared?.role === "constructor" ? declared.owner : type,
      };
    }
    if (isClass(node))
      return {
        ...place,
        types: [declarations.class(node, ancestors, place), ...place.types],
        strict: true,
        constructing: undefined,
      };
    if (isField(node)) {
      const name = memberKeyName(node);
      if (name !== undefined) declarations.field(place.types[0]!, name, node, [node]);
      return node.static ? place : { ...place, once: false };
    }
    if (REPEATS.has(node.type)) return { ...place, once: false };
    switch (node.type) {
      case "WithStatement":
        return { ...place, insideWith: true };
      case "ObjectExpression":
        declarations.object(node, ancestors, place);
        break;
      case "VariableDeclarator":
        declarations.identities.noteVariable(node, place);
        break;
      case "TSParameterProperty": {
        const { parameter } = node;
        declarations.field(
          place.types[0]!,
          parameterName(parameter.type === "AssignmentPattern" ? parameter.left : parameter),
          node,
          [node],
        );
        break;
      }
      case "TSDeclareFunction":
      case "TSDeclareMethod":
        declarations.overloads.add(node, ancestors);
        break;
      case "AssignmentExpression":
        declarations.assignment(node);
        for (const { name } of place.constructing ? assignedOnThis(node) : []) {
          if (name[0] !== "#")
            declarations.field(
              place.constructing!,
              name,
              node,
              namingOf(node, ancestors, model.text).anchors,
            );
        }
        break;
      case "CallExpression":
      case "OptionalCallExpression":
      case "TaggedTemplateExpression":
      case "NewExpression":
        if (isDirectEval(node)) model.hasDirectEval = true;
        else model.calls.push({ node, line: lineOf(node), place });
        break;
      case "Decorator":
        model.hasDecorators = true;
    }
    return place;
  }

  function visit(node: t.Node, place: Place): void {
    const inner = enter(node, place);
    ancestors.push(node);
    eachChild(node, (child) => visit(child, inner));
    ancestors.pop();
  }

  const { program } = model.ast;
  visit(program, {
    types: [],
    once: true,
    strict: program.sourceType === "module" || hasUseStrict(program),
  });
  declarations.finish();
  reach.finish();
  model.unnamedFunctions = (which = "all") =>
    withinStackLimit(model.source.file, () => reach.unnamedFunctions(which));
}

/**
 * `this.name = ...` calls a setter of that name, if the class has one, instead of making a field.
 */
function dropFieldsThatAreAccessors({ fields, methods }: TypeModel): void {
  for (const { role, name, isStatic } of methods) {
    const index =
      role === "get" || role === "set"
        ? fields.findIndex((field) => field.name === name && field.isStatic === isStatic)
        : -1;
    if (index >= 0) fields.splice(index, 1);
  }
}

export function readModule(source: SourceFile): ModuleModel {
  const text = withoutBom(source.text);
  const ast = parseSource(source);
  const model: ModuleModel = {
    source,
    text,
    ast,
    types: [],
    functions: [],
    unnamedFunctions: () => [],
    calls: [],
    hasDecorators: false,
    hasDirectEval: false,
  };
  const annotations = new AnnotationReader(text, ast);

  return withinStackLimit(source.file, () => {
    collect(model, new Declarations(model, annotations, restoredClassNames(model)));
    model.types.forEach(dropFieldsThatAreAccessors);
    restoreCompiled(model, annotations, readModule);
    return model;
  });
}
