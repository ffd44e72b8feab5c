/**
 * Finds the names whose meaning in other files decides what a file compiles to. Most files have
 * none, and are compiled alone.
 */
import type * as TypeScript from "typescript";
import type { Compiler } from "./installation";

type Node = TypeScript.Node;

interface Bindings {
  /** The module that each imported name comes from. */
  readonly imported: Map<string, string>;
  /** All other names that the file declares, in whatever scope. */
  readonly declared: Set<string>;
}

export function descendants(ts: Compiler, root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes;
}

function bindingsOf(ts: Compiler, nodes: readonly Node[]): Bindings {
  const bindings: Bindings = { imported: new Map(), declared: new Set() };
  for (const node of nodes) {
    const { name } = node as { name?: Node };
    if (!name || !ts.isIdentifier(name)) continue;
    const isVariable =
      ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
    const isDeclaration =
      ts.isClassLike(node) ||
      ts.isFunctionDeclaration(node) ||
      ts.isEnumDeclaration(node) ||
      ts.isModuleDeclaration(node);
    if (isVariable || isDeclaration) bindings.declared.add(name.text);
    else if (ts.isImportEqualsDeclaration(node)) bindings.imported.set(name.text, "");
    else {
      const from = ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier;
      if (from && ts.isStringLiteral(from)) bindings.imported.set(name.text, from.text);
    }
  }
  return bindings;
}

/** The types that `emitDecoratorMetadata` records for a decorated class, member or parameter. */
function recordedTypes(ts: Compiler, decorated: Node): Node[] {
  if (ts.isParameter(decorated)) return recordedTypes(ts, decorated.parent);
  if (ts.isClassLike(decorated)) {
    const constructors = decorated.members.filter(ts.isConstructorDeclaration);
    return constructors.flatMap((constructor) => recordedTypes(ts, constructor));
  }
  if (ts.isPropertyDeclaration(decorated)) return decorated.type ? [decorated.type] : [];
  if (!ts.isFunctionLike(decorated)) return [];
  // A getter takes its type from its setter.
  const signatures =
    ts.isAccessor(decorated) && ts.isClassLike(decorated.parent)
      ? decorated.parent.members.filter(ts.isAccessor)
      : [decorated];
  return signatures
    .flatMap((signature) => [signature, ...signature.parameters])
    .flatMap((declaration) => {
      const { type } = declaration;
      // A rest parameter is recorded as one of its elements.
      const isRest = type && ts.isParameter(declaration) && declaration.dotDotDotToken;
      return isRest ? descendants(ts, type) : (type ?? []);
    });
}

/**
 * The names that decide how a type is recorded. `Page<Order>` is `Page`, and `Order[]` is `Array`.
 */
function namesIn(ts: Compiler, type: Node): Node[] {
  if (ts.isTypeReferenceNode(type)) return [type.typeName];
  let parts: readonly Node[] = [];
  if (ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type)) parts = type.types;
  else if (ts.isConditionalTypeNode(type)) parts = [type.trueType, type.falseType];
  else if (ts.isParenthesizedTypeNode(type) || ts.isTypeOperatorNode(type)) parts = [type.type];
  return parts.flatMap((part) => namesIn(ts, part));
}

/** `Flag.On` may be a member of a `const enum`, which leaves nothing to import when it runs. */
function mayBeConstEnumMember(ts: Compiler, node: Node, bindings: Bindings): boolean {
  const isAccess = (candidate: Node) =>
    ts.isPropertyAccessExpression(candidate) || ts.isElementAccessExpression(candidate);
  if (!isAccess(node)) return false;
  if (ts.isElementAccessExpression(node) && !ts.isStringLiteralLike(node.argumentExpression)) {
    return false;
  }
  const { parent } = node;
  const isCalled = ts.isCallExpression(parent) || ts.isNewExpression(parent);
  if (isCalled && parent.expression === node) return false;

  let root = node.expression;
  while (ts.isPropertyAccessExpression(root)) root = root.expression;
  // Without a capital it is `config.port` or the like, of which there are too many to look up.
  if (!ts.isIdentifier(root) || !/(?:^|[.["'`])\p{Lu}/u.test(node.getText())) return false;
  const from = bindings.imported.get(root.text);
  if (from !== undefined) return !from.startsWith("node:");
  return (
    !bindings.declared.has(root.text) &&
    !RUNTIME_NAMES.test(root.text) &&
    !(root.text in globalThis)
  );
}

const RUNTIME_NAMES = /^(?:module|exports|require|arguments|window|document)$/;

/** A type that is exported again has to be dropped, and only its own file says that it is one. */
function passedOn(ts: Compiler, node: Node, { imported }: Bindings): Node[] {
  if (ts.isExportSpecifier(node)) {
    const { isTypeOnly, moduleSpecifier } = node.parent.parent;
    const isImported = moduleSpecifier || imported.has((node.propertyName ?? node.name).text);
    return isImported && !isTypeOnly && !node.isTypeOnly ? [node] : [];
  }
  if (ts.isExportAssignment(node)) {
    const { expression } = node;
    return ts.isIdentifier(expression) && imported.has(expression.text) ? [expression] : [];
  }
  const isAlias =
    ts.isImportEqualsDeclaration(node) &&
    (!ts.isExternalModuleReference(node.moduleReference) || node.modifiers !== undefined);
  return isAlias ? [node] : [];
}

function identifiersIn(ts: Compiler, node: Node): TypeScript.Identifier[] {
  return descendants(ts, node).filter(ts.isIdentifier);
}

/** The identifiers that the type checker has to follow. */
export function outsideNames(
  ts: Compiler,
  file: TypeScript.SourceFile,
  options: TypeScript.CompilerOptions,
): TypeScript.Identifier[] {
  const nodes = descendants(ts, file);
  const bindings = bindingsOf(ts, nodes);
  const inlinesConstEnums = !options.isolatedModules && !options.verbatimModuleSyntax;

  const isBuiltIn = (name: Node): boolean =>
    ts.isIdentifier(name) &&
    /^(?:Promise|Date)$/.test(name.text) &&
    !bindings.imported.has(name.text);

  const questionsAt = (node: Node): Node[] => {
    if (ts.isDecorator(node)) {
      const types = options.emitDecoratorMetadata ? recordedTypes(ts, node.parent) : [];
      return types.flatMap((type) => namesIn(ts, type)).filter((name) => !isBuiltIn(name));
    }
    if (ts.isEnumMember(node) && node.initializer) return [node.initializer];
    if (inlinesConstEnums && mayBeConstEnumMember(ts, node, bindings)) return [node];
    return options.verbatimModuleSyntax ? [] : passedOn(ts, node, bindings);
  };
  return [...new Set(nodes.flatMap(questionsAt))].flatMap((node) => identifiersIn(ts, node));
}
