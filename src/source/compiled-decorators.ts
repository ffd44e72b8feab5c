/** Finds the decorators of each class in what tsc, SWC or esbuild emitted. */
import type { CallExpression, Expression, Node, Program } from "@babel/types";
import { isStaticContext } from "./compiled-functions";
import {
  blocksAround,
  classAt,
  classIn,
  helperName,
  nameOf,
  outlineOf,
  valueAt,
  type Outline,
} from "./compiled-outline";
import { walk } from "./walk";

export interface CompiledDecorator {
  /** Undefined for a decorator of the class itself. */
  member: string | undefined;
  isStatic: boolean;
  isField: boolean;
  expression: Expression;
}

type Place = Omit<CompiledDecorator, "expression">;

/** The decorators of one class or member, as a helper is given them. */
interface Application extends Place {
  owner: Node | undefined;
  decorators: readonly (Node | null)[];
}

type Reader = (call: CallExpression, outline: Outline) => Application[];

const CLASS_ITSELF: Place = { member: undefined, isStatic: false, isField: false };
const NOT_DECORATORS = new Set([
  "__metadata",
  "__param",
  "__decorateParam",
  "_ts_metadata",
  "_ts_param",
]);

/** By the name of the helper that applies them. */
const READERS = new Map<string | undefined, Reader>([
  ["__decorate", experimental],
  ["__decorateClass", experimental],
  ["_ts_decorate", experimental],
  ["__esDecorate", standardByTsc],
  ["__decorateElement", standardByEsbuild],
  ["_apply_decs_2203_r", standardBySwc],
]);

function applicationsIn(outline: Outline): Application[] {
  return outline.calls.flatMap((call) => READERS.get(helperName(call))?.(call, outline) ?? []);
}

/**
 * Members with computed names are left out, as their names are not known without running the code.
 */
export function compiledDecorators(program: Program): Map<Node, CompiledDecorator[]> {
  const result = new Map<Node, CompiledDecorator[]>();
  for (const { owner, decorators, ...place } of applicationsIn(outlineOf(program))) {
    for (const node of decorators) {
      if (!owner || !node || node.type === "SpreadElement") continue;
      if (NOT_DECORATORS.has(helperName(node) ?? "")) continue;
      const decorator = { ...place, expression: unbound(node as Expression) };
      result.set(owner, [...(result.get(owner) ?? []), decorator]);
    }
  }
  return result;
}

/**
 * The names of the classes that lost theirs: tsc makes one anonymous in order to apply standard
 * decorators, and esbuild writes `class _Shop {}` and then `let Shop = _Shop`.
 */
export function compiledClassNames(program: Program): Map<Node, string> {
  const outline = outlineOf(program);
  const names = new Map<Node, string>();
  for (const { owner } of applicationsIn(outline)) {
    if (owner?.type !== "ClassExpression" || names.has(owner)) continue;
    const name = owner.id
      ? publicName(owner, owner.id.name, outline)
      : (assignedName(owner, outline) ?? variableName(owner, outline));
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

function elementsOf(list: Node | null | undefined): (Node | null)[] {
  return list?.type === "ArrayExpression" ? list.elements : [];
}

/**
 * `__decorate([...], X.prototype, "m", null)`, where a field has `void 0` in last place, or 2 with
 * esbuild.
 */
function experimental(call: CallExpression, outline: Outline): Application[] {
  const [list, target, key, last] = call.arguments;
  const isInstance = target?.type === "MemberExpression" && nameOf(target.property) === "prototype";
  const owner = classAt(isInstance ? target.object : target, outline);
  const found = { owner, decorators: elementsOf(list) };
  if (!key) return [{ ...CLASS_ITSELF, ...found }];
  const member = literalText(key);
  const isField = last?.type === "UnaryExpression" || literalText(last) === "2";
  return member === undefined ? [] : [{ ...found, member, isStatic: !isInstance, isField }];
}

/**
 * `__esDecorate(this, null, _m_decorators, { kind, name, static })`, inside a function that wraps
 * one class.
 */
function standardByTsc(call: CallExpression, outline: Outline): Application[] {
  const [, , variable, context] = call.arguments;
  if (variable?.type !== "Identifier") return [];
  const declares = (block: Node) => outline.declared.get(block)?.has(variable.name);
  const wrapper = blocksAround(call, outline).find(declares);
  if (!wrapper) return [];
  const found = {
    owner: wrappedClass(wrapper),
    decorators: elementsOf(valueAt(variable, outline)),
  };

  const kind = literalText(propertyOf(context, "kind"));
  if (kind === "class") return [{ ...CLASS_ITSELF, ...found }];
  const member = literalText(propertyOf(context, "name"));
  if (member === undefined) return [];
  return [{ ...found, member, isStatic: isStaticContext(context), isField: kind === "field" }];
}

/**
 * `__decorateElement(_init, flags, "m", _m_dec, X)`. The low three bits of the flags are the kind,
 * 0 for a class and 5 for a field, and the next says that it is static.
 */
function standardByEsbuild(call: CallExpression, outline: Outline): Application[] {
  const [, written, key, list, target] = call.arguments;
  const flags = Number(literalText(written));
  const kind = flags & 7;
  const found = { owner: classAt(target, outline), decorators: elementsOf(valueAt(list, outline)) };
  if (kind === 0) return [{ ...CLASS_ITSELF, ...found }];
  const member = literalText(key);
  if (member === undefined) return [];
  return [{ ...found, member, isStatic: (flags & 8) !== 0, isField: kind === 5 }];
}

/**
 * `_apply_decs_2203_r(this, [[decorators, kind, "m"], ...], classDecorators)`. A field's kind is 0,
 * and a static member's is 5 more. A private member has further elements, and no `#`.
 */
function standardBySwc(call: CallExpression, outline: Outline): Application[] {
  const [target, members, ofClass] = call.arguments;
  const owner = classAt(target, outline);
  const written = (node: Node | null): Node | null =>
    node && /^_dec\d*$/.test(nameOf(node) ?? "") ? (valueAt(node, outline) ?? node) : node;

  const ofMembers = elementsOf(members).flatMap((entry): Application[] => {
    const [list = null, writtenKind, key, ...rest] = elementsOf(entry);
    const name = literalText(key);
    if (name === undefined) return [];
    const kind = Number(literalText(writtenKind));
    const decorators = (list?.type === "ArrayExpression" ? list.elements : [list]).map(written);
    const member = rest.length > 0 ? `#${name}` : name;
    return [{ owner, decorators, member, isStatic: kind >= 5, isField: kind % 5 === 0 }];
  });
  return [...ofMembers, { ...CLASS_ITSELF, owner, decorators: elementsOf(ofClass).map(written) }];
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

function assignedName(owner: Node, outline: Outline): string | undefined {
  const naming = outline.calls.find(
    (call) =>
      helperName(call) === "__setFunctionName" && classAt(call.arguments[0], outline) === owner,
  );
  return literalText(naming?.arguments[1]);
}

function variableName(owner: Node, { parents }: Outline): string | undefined {
  let outer = parents.get(owner);
  while (outer?.type === "AssignmentExpression") outer = parents.get(outer);
  return outer?.type === "VariableDeclarator" ? nameOf(outer.id) : undefined;
}

function publicName(owner: Node, ownName: string, outline: Outline): string | undefined {
  const name = ownName.slice(1);
  const isDeclared = blocksAround(owner, outline).some((block) =>
    outline.declared.get(block)?.has(name),
  );
  return ownName.startsWith("_") && isDeclared ? name : undefined;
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

function literalText(node: Node | null | undefined): string | undefined {
  return node?.type === "StringLiteral" || node?.type === "NumericLiteral"
    ? String(node.value)
    : undefined;
}
