/**
 * How a function that stays in place can name itself, for `proceed()` to call. It has to be that
 * very function, and never a wrapper or a double that has taken its place since.
 */
import type * as t from "@babel/types";
import { isClass, keyName, pathOf } from "../../source/syntax";
import { isLoop, namesIn, type Path, type Scope } from "../outline";
import { quote } from "../snippets";
import type { Subject } from "./subject";

/** Names that sloppy code may give a function, but that can mean something else inside it. */
const KEYWORDS =
  /^(?:arguments|await|yield|let|static|implements|interface|package|private|protected|public)$/;

function hides({ node, scope }: Subject, name: string): boolean {
  if (KEYWORDS.test(name)) return true;
  return scope.declared.has(name) || node.params.some((param) => namesIn(param).includes(name));
}

function keepsItsValue({ weaving }: Subject, name: string, scope: Scope | undefined): boolean {
  if (!scope) return false;
  // In sloppy code a parameter can be assigned through `arguments`.
  const parameters = "params" in scope.path.node ? scope.path.node.params : [];
  const isParameter = parameters.some((param) => namesIn(param).includes(name));
  return !isParameter && !weaving.outline.mayChange(name, scope);
}

function isInLoop(path: Path | undefined, scope: Scope | undefined): boolean {
  if (!path || path === scope?.path) return false;
  return isLoop(path.node) || isInLoop(path.parent, scope);
}

/** A variable of the program's own that holds the function for good. */
function byVariable(subject: Subject): string | undefined {
  const { node, scope } = subject;
  const ownName = "id" in node ? node.id?.name : undefined;
  if (ownName !== undefined) {
    const isSteady =
      node.type === "FunctionExpression" || keepsItsValue(subject, ownName, scope.outer);
    return isSteady && !hides(subject, ownName) ? ownName : undefined;
  }

  const declarator = scope.path.parent;
  if (declarator?.node.type !== "VariableDeclarator" || declarator.node.id.type !== "Identifier")
    return undefined;
  const { name } = declarator.node.id;
  const { kind } = declarator.parent?.node as t.VariableDeclaration;
  // Each turn of a loop gives a `var` another function.
  if (hides(subject, name) || (kind === "var" && isInLoop(declarator, scope.outer)))
    return undefined;
  return kind === "const" || keepsItsValue(subject, name, scope.outer) ? name : undefined;
}

/** The key as a pattern writes it, if evaluating that again runs no code. */
function keyOf(member: t.ClassMethod | t.ObjectMethod | t.ObjectProperty): string | undefined {
  if (member.key.type === "BigIntLiteral") return undefined;
  const name = keyName(member.key, member.computed);
  if (name !== undefined) return quote(name);
  const path = pathOf(member.key);
  return path?.length === 2 && path[0] === "Symbol"
    ? `[Symbol[${quote(path[1] ?? "")}]]`
    : undefined;
}

const accessorKeys = new WeakMap<t.Node, Set<string | undefined>>();

/** Reading a method back must not run an accessor that may have replaced it. */
function mayBeAccessor(owner: t.Node, key: string): boolean {
  let keys = accessorKeys.get(owner);
  if (!keys) {
    const members: t.Node[] = isClass(owner)
      ? owner.body.body
      : (owner as t.ObjectExpression).properties;
    const methods = members.filter(
      (member) => member.type === "ClassMethod" || member.type === "ObjectMethod",
    );
    keys = new Set(methods.filter(({ kind }) => kind === "get" || kind === "set").map(keyOf));
    accessorKeys.set(owner, keys);
  }
  return keys.has(key) || keys.has(undefined);
}

function asMember(subject: Subject, path: Path): string | undefined {
  const member = path.node as t.ClassMethod | t.ObjectMethod | t.ObjectProperty;
  const key = keyOf(member);
  const owner = member.type === "ClassMethod" ? path.parent?.parent : path.parent;
  if (key === undefined || !owner) return undefined;
  if (member.type === "ObjectProperty" && key === quote("__proto__")) return undefined;

  const { captures } = subject.weaving;
  const kind = "kind" in member ? member.kind : "method";
  const isStatic = member.type === "ClassMethod" && member.static;
  if (kind === "get" || kind === "set")
    return captures.member(owner, { key, isStatic, part: kind });
  const part = mayBeAccessor(owner.node, key) ? "value" : undefined;
  return captures.member(owner, { key, isStatic, part });
}

/** A private method cannot be replaced, and a call of it has just found it on the receiver. */
function asPrivateMethod({ weaving }: Subject, node: t.ClassPrivateMethod): string | undefined {
  const { name } = node.key.id;
  const isReachable = node.kind === "method" && weaving.outline.isAlwaysCalled(name);
  return isReachable ? `this.#${name}` : undefined;
}

/**
 * Returns an expression for the function, or undefined if there can be none. It may edit the text.
 */
export function selfReferenceOf(subject: Subject): string | undefined {
  const {
    node,
    scope: { path },
    model,
    weaving,
  } = subject;
  // `eval` may assign any variable, and may run the function's text where none of them is in reach.
  if (model.place.insideWith || weaving.model.hasDirectEval) return undefined;
  if (node.type === "ClassPrivateMethod") return asPrivateMethod(subject, node);
  if (node.type === "ClassMethod" || node.type === "ObjectMethod") return asMember(subject, path);

  const variable = byVariable(subject);
  if (variable !== undefined || node.type === "FunctionDeclaration") return variable;
  const isPropertyValue =
    path.parent?.node.type === "ObjectProperty" && path.parent.node.value === node;
  return path.parent && isPropertyValue
    ? asMember(subject, path.parent)
    : weaving.captures.expression(path as Path<t.Function>);
}
