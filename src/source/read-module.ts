/** Walks a file once and builds its model. */
import type * as t from "@babel/types";
import { AnnotationReader } from "./annotations";
import { restoreCompiled, restoredClassNames } from "./compiled-model";
import { Declarations } from "./declarations";
import { looksLikeConstructor } from "./identities";
import type { FunctionModel, ModuleModel, Place, TypeModel } from "./model";
import { namingOf } from "./naming";
import { parameterName, targetOf } from "./parameters";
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

function isConstructorFunction({ role, name, node }: FunctionModel): boolean {
  const isPlain = node.type === "FunctionDeclaration" || node.type === "FunctionExpression";
  const canConstruct = role === "function" && isPlain && !node.async && !node.generator;
  return canConstruct && looksLikeConstructor(name);
}

function collect(model: ModuleModel, declarations: Declarations): void {
  const ancestors: t.Node[] = [];
  const reach = new ReachReader(model.ast, model.text, declarations);

  function enterFunction(node: t.Function, place: Place): Place {
    const declared = declarations.function(node, ancestors, place);
    reach.note(node, ancestors, place, declared);
    const type =
      declared && isConstructorFunction(declared)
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

  function enterClass(node: t.Class, place: Place): Place {
    const types = [declarations.class(node, ancestors, place), ...place.types];
    return { ...place, types, strict: true, constructing: undefined };
  }

  function noteField(name: string | undefined, node: t.Node, { types: [owner] }: Place): void {
    if (owner && name !== undefined) declarations.field(owner, name, node, [node]);
  }

  function noteAssignment(node: t.AssignmentExpression, { constructing }: Place): void {
    declarations.assignment(node);
    if (!constructing) return;
    for (const { name } of assignedOnThis(node)) {
      if (name.startsWith("#")) continue;
      declarations.field(constructing, name, node, namingOf(node, ancestors, model.text).anchors);
    }
  }

  /** Records what the node declares, and returns the place of its children. */
  function enter(node: t.Node, place: Place): Place {
    if (isFunction(node)) return enterFunction(node, place);
    if (isClass(node)) return enterClass(node, place);
    if (isField(node)) {
      noteField(memberKeyName(node), node, place);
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
      case "TSParameterProperty":
        noteField(parameterName(targetOf(node.parameter)), node, place);
        break;
      case "TSDeclareFunction":
      case "TSDeclareMethod":
        declarations.overloads.add(node, ancestors);
        break;
      case "AssignmentExpression":
        noteAssignment(node, place);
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
