import type { CallExpression, Expression, Node, Program } from "@babel/types";
import { isStaticContext } from "./compiled-functions";
import { walk } from "./walk";

export interface CompiledDecorator {
  /** Undefined for a decorator of the class itself. */
  member: string | undefined;
  isStatic: boolean;
  isField: boolean;
  expression: Expression;
}

type Place = Omit<CompiledDecorator, "expression">;

/** One call that applies decorators. */
interface Application extends Place {
  owner: Node | undefined;
  list: Node | undefined;
}

const CLASS_ITSELF: Place = { member: undefined, isStatic: false, isField: false };
const NOT_DECORATORS = new Set(["__metadata", "__param", "__decorateParam"]);

/**
 * Finds the decorators of each class in JavaScript that tsc emitted, or esbuild for experimental
 * ones. Members with computed names are left out, as their names are not known without running the
 * code.
 */
export function compiledDecorators(program: Program): Map<Node, CompiledDecorator[]> {
  const outline = outlineOf(program);
  const result = new Map<Node, CompiledDecorator[]>();
  for (const call of outline.calls) {
    const helper = helperName(call);
    const isExperimental = helper === "__decorate" || helper === "__decorateClass";
    const application = isExperimental
      ? experimental(call, outline)
      : helper === "__esDecorate"
        ? standard(call, outline)
        : undefined;
    if (!application?.owner || application.list?.type !== "ArrayExpression") continue;

    const { owner, list, member, isStatic, isField } = application;
    for (const element of list.elements) {
      if (
        !element ||
        element.type === "SpreadElement" ||
        NOT_DECORATORS.has(helperName(element) ?? "")
      )
        continue;
      if (!result.has(owner)) result.set(owner, []);
      result.get(owner)!.push({ member, isStatic, isField, expression: unbound(element) });
    }
  }
  return result;
}

/**
 * The names of the classes that tsc made anonymous in order to apply standard decorators to them.
 */
export function compiledClassNames(program: Program): Map<Node, string> {
  const outline = outlineOf(program);
  const names = new Map<Node, string>();
  for (const call of outline.calls) {
    const application = helperName(call) === "__esDecorate" ? standard(call, outline) : undefined;
    const owner = application?.owner;
    if (owner?.type !== "ClassExpression" || owner.id || names.has(owner)) continue;
    const name = assignedName(owner, outline) ?? variableName(owner, outline);
    if (name !== undefined) names.set(owner, name);
  }
  return names;
}

/**
 * The value of `exports.NAME`, which is how tsc refers to an exported constant, if the module
 * assigns it just once.
 */
export function exportedConstant(program: Program, reference: Node): Expression | undefined {
  const exportedName = (node: Node): string | undefined =>
    node.type === "MemberExpression" && !node.computed && nameOf(node.object) === "exports"
      ? nameOf(node.property)
      : undefined;
  const name = exportedName(reference);
  const values: Expression[] = [];
  if (name === undefined) return undefined;
  walk(program, (node) => {
    // tsc starts with `exports.a = exports.b = void 0`.
    if (
      node.type === "AssignmentExpression" &&
      exportedName(node.left) === name &&
      !isVoid(node.right)
    )
      values.push(node.right);
  });
  return values.length === 1 ? values[0] : undefined;
}

function isVoid(node: Node): boolean {
  return node.type === "AssignmentExpression"
    ? isVoid(node.right)
    : node.type === "UnaryExpression" && node.operator === "void";
}

/**
 * `__decorate([...], X.prototype, "m", null)`, where a field has `void 0` in last place, or 2 with
 * esbuild.
 */
function experimental(call: CallExpression, outline: Outline): Application | undefined {
  const [list, target, key, last] = call.arguments;
  const isInstance = target?.type === "MemberExpression" && nameOf(target.property) === "prototype";
  const owner = classAt(isInstance ? target.object : target, outline);
  if (!key) return { ...CLASS_ITSELF, owner, list };
  const member = literalText(key);
  const isField =
    last?.type === "UnaryExpression" || (last?.type === "NumericLiteral" && last.value === 2);
  return member === undefined ? undefined : { owner, list, member, isStatic: !isInstance, isField };
}

/**
 * `__esDecorate(this, null, _m_decorators, { kind, name, static })`, inside a function that wraps
 * one class.
 */
function standard(call: CallExpression, outline: Outline): Application | undefined {
  const [, , variable, context] = call.arguments;
  if (variable?.type !== "Identifier") return undefined;
  const wrapper = blocksAround(call, outline).find((block) =>
    outline.declared.get(block)?.has(variable.name),
  );
  if (!wrapper) return undefined;
  const found = {
    owner: wrappedClass(wrapper),
    list: outline.declared.get(wrapper)!.get(variable.name),
  };

  const kind = literalText(propertyOf(context, "kind"));
  if (kind === "class") return { ...CLASS_ITSELF, ...found };
  const member = literalText(propertyOf(context, "name"));
  return member === undefined
    ? undefined
    : { ...found, member, isStatic: isStaticContext(context), isField: kind === "field" };
}

/**
 * The wrapper keeps its class in a `var` or returns it; a `let` may hold another class, the one it
 * extends.
 */
function wrappedClass(wrapper: Node): Node | undefined {
  if (wrapper.type !== "BlockStatement") return undefined;
  const values = wrapper.body.flatMap((statement) => {
    if (statement.type === "ReturnStatement") return statement.argument;
    return statement.type === "VariableDeclaration" && statement.kind === "var"
      ? statement.declarations.map(({ init }) => init)
      : [];
  });
  return values.map(classIn).find(Boolean);
}

function classIn(node: Node | null | undefined): Node | undefined {
  if (node?.type === "AssignmentExpression") return classIn(node.right);
  if (node?.type === "SequenceExpression") return node.expressions.map(classIn).find(Boolean);
  return node?.type === "ClassExpression" || node?.type === "ClassDeclaration" ? node : undefined;
}

/** The class that a name stands for, or `this` in a static block. */
function classAt(reference: Node | undefined, outline: Outline): Node | undefined {
  if (!reference) return undefined;
  for (const block of blocksAround(reference, outline)) {
    if (reference.type === "ThisExpression" && block.type === "StaticBlock")
      return outline.parents.get(outline.parents.get(block)!);
    const variables = outline.declared.get(block);
    if (reference.type === "Identifier" && variables?.has(reference.name))
      return variables.get(reference.name);
  }
  return undefined;
}

function assignedName(owner: Node, outline: Outline): string | undefined {
  const naming = outline.calls.find(
    (call) =>
      helperName(call) === "__setFunctionName" && classAt(call.arguments[0], outline) === owner,
  );
  return literalText(naming?.arguments[1]);
}

function variableName(owner: Node, { parents }: Outline): string | undefined {
  let holder = parents.get(owner);
  while (holder?.type === "AssignmentExpression") holder = parents.get(holder);
  return holder?.type === "VariableDeclarator" ? nameOf(holder.id) : undefined;
}

/** Sees through `tslib_1.__decorate`, `(0, tslib_1.__decorate)` and a bundler's `__decorate$1`. */
function helperName(node: Node): string | undefined {
  if (node.type !== "CallExpression") return undefined;
  const callee =
    node.callee.type === "SequenceExpression" ? node.callee.expressions.at(-1) : node.callee;
  return nameOf(callee?.type === "MemberExpression" ? callee.property : callee)?.replace(
    /\$?\d+$/,
    "",
  );
}

/**
 * tsc writes the standard decorator `@a.b` as `(_a = a).b.bind(_a)`, whose name would seem to be
 * `bind`.
 */
function unbound(expression: Expression): Expression {
  if (expression.type !== "CallExpression" || expression.callee.type !== "MemberExpression")
    return expression;
  const { object, property } = expression.callee;
  if (nameOf(property) !== "bind" || object.type !== "MemberExpression") return expression;
  return object.object.type === "AssignmentExpression"
    ? { ...object, object: object.object.right }
    : object;
}

function propertyOf(object: Node | undefined, name: string): Node | undefined {
  if (object?.type !== "ObjectExpression") return undefined;
  const property = object.properties.find(
    (candidate) => candidate.type === "ObjectProperty" && nameOf(candidate.key) === name,
  );
  return property?.type === "ObjectProperty" ? property.value : undefined;
}

function nameOf(node: Node | undefined): string | undefined {
  return node?.type === "Identifier" ? node.name : undefined;
}

function literalText(node: Node | undefined): string | undefined {
  return node?.type === "StringLiteral" || node?.type === "NumericLiteral"
    ? String(node.value)
    : undefined;
}

/** As much scope analysis as a compiler's regular output needs. */
interface Outline {
  parents: Map<Node, Node>;
  /** Calls of compiler helpers, in source order. */
  calls: CallExpression[];
  /** For each block its variables, with the class or array that each is given. */
  declared: Map<Node, Map<string, Node | undefined>>;
}

function outlineOf(program: Program): Outline {
  const outline: Outline = { parents: new Map(), calls: [], declared: new Map() };
  const valueIn = (node: Node | null | undefined) =>
    node?.type === "ArrayExpression" ? node : classIn(node);

  walk(program, (node, parent) => {
    if (parent) outline.parents.set(node, parent);
    if (node.type === "CallExpression" && helperName(node)?.startsWith("__"))
      outline.calls.push(node);

    if (
      (node.type === "VariableDeclarator" || node.type === "ClassDeclaration") &&
      node.id?.type === "Identifier"
    ) {
      const block = blocksAround(node, outline)[0]!;
      if (!outline.declared.has(block)) outline.declared.set(block, new Map());
      outline.declared
        .get(block)!
        .set(node.id.name, valueIn(node.type === "VariableDeclarator" ? node.init : node));
    } else if (node.type === "AssignmentExpression" && node.left.type === "Identifier") {
      const { name } = node.left;
      outline.parents.set(node.right, node);
      const value =
        node.right.type === "ThisExpression" ? classAt(node.right, outline) : valueIn(node.right);
      if (value)
        blocksAround(node, outline)
          .map((block) => outline.declared.get(block))
          .find((names) => names?.has(name))
          ?.set(name, value);
    }
  });
  return outline;
}

/** Innermost first. */
function blocksAround(node: Node, { parents }: Outline): Node[] {
  const blocks: Node[] = [];
  for (let outer = parents.get(node); outer; outer = parents.get(outer)) {
    if (outer.type === "Program" || outer.type === "BlockStatement" || outer.type === "StaticBlock")
      blocks.push(outer);
  }
  return blocks;
}
