import * as t from "@babel/types";
import { decoratorHelpers, type Helpers } from "./decorator-helpers";
import { designMetadata } from "./design-metadata";
import type { FreshName } from "./fresh-names";
import { importedTypes } from "./imported-types";
import { accessorOf, isMember, parametersOf, type Member } from "./members";
import type { Redirects } from "./redirects";
import { assign, constructorOf, contains, declare, member, statementsOf, unexported } from "./tree";
import type { Lowering } from "./typescript";

interface Context {
  helpers: Helpers;
  fresh: FreshName;
  redirects: Redirects;
  /** The decorators that record the types of a member, or of the class itself. */
  metadataOf(target: Member | t.ClassDeclaration): t.Expression[];
}

/**
 * Compiles `experimentalDecorators` as tsc does: the class is defined untouched, and then the
 * decorators are applied to its instance members, its static members and itself. Babel's legacy
 * mode rewrites fields and ignores parameters.
 */
export function lowerExperimentalDecorators(
  program: t.Program,
  redirects: Redirects,
  lowering: Lowering,
): void {
  const { options, fresh } = lowering;
  const helpers = decoratorHelpers(fresh);
  const imports = importedTypes(helpers, lowering);

  t.traverse(program, {
    exit(node, ancestors) {
      const statements = statementsOf(node);
      if (!statements?.some((statement) => t.isClassDeclaration(unexported(statement)))) return;
      const enclosing = [...ancestors.map((ancestor) => ancestor.node), node];
      const lowered = statements.flatMap((statement) => {
        const owner = unexported(statement);
        if (owner.type !== "ClassDeclaration" || owner.declare) return statement;
        const types = { enclosing, imports, helpers, strictNullChecks: options.strictNullChecks };
        const metadataOf: Context["metadataOf"] = (target) =>
          options.emitDecoratorMetadata ? designMetadata(owner, target, types) : [];
        return lowerClass(statement, owner, { helpers, fresh, redirects, metadataOf });
      });
      statements.splice(0, statements.length, ...lowered);
    },
  });
  t.traverseFast(program, rejectDecorator);
  imports.addTo(program);
  program.body.push(...helpers.declarations());
}

function rejectDecorator(node: t.Node): void {
  const [decorator] = ("decorators" in node && node.decorators) || [];
  if (!decorator) return;
  const { line, column } = decorator.loc!.start;
  const message =
    "With experimentalDecorators, only class declarations, their public members and parameters can be decorated.";
  throw Object.assign(new SyntaxError(`${message} (${line}:${column})`), { loc: { line, column } });
}

function lowerClass(
  statement: t.Statement,
  node: t.ClassDeclaration,
  context: Context,
): t.Statement[] {
  const { helpers, fresh, metadataOf } = context;
  const own = [
    ...takeDecorators(node),
    ...takeParameterDecorators(constructorOf(node.body), helpers),
  ];
  const members = decoratedMembers(node, helpers);
  if (own.length === 0 && members.size === 0) return [statement];

  node.id ??= t.identifier(fresh("default_1"));
  const { name } = node.id;
  const before: t.Statement[] = [];
  const after: t.Statement[] = [...members].map(([element, decorators]) => {
    const target = element.static ? t.identifier(name) : member(name, "prototype");
    const isField = t.booleanLiteral(element.type === "ClassProperty");
    const list = t.arrayExpression([...decorators, ...metadataOf(element)]);
    return t.expressionStatement(
      helpers.call("decorateMember", target, keyOf(element, before, fresh), isField, list),
    );
  });
  // Private names mean something only inside the class.
  if (after.some((call) => contains(call, t.isPrivateName)))
    node.body.body.push(t.staticBlock(after.splice(0)));
  if (own.length === 0) return [...before, statement, ...after];

  const list = t.arrayExpression([...own, ...metadataOf(node)]);
  const alias = aliasSelfReferences(node, name, context);
  const expression = t.toExpression(node);
  const variable = declare("let", name, expression);
  const definition = Object.assign(
    statement.type === "ExportNamedDeclaration" ? t.exportNamedDeclaration(variable) : variable,
    { loc: node.id.loc },
  );
  const decorated = helpers.call("decorateClass", t.identifier(name), list);
  if (alias) before.push(declare("let", alias));
  after.push(
    assign(
      t.identifier(name),
      alias ? t.assignmentExpression("=", t.identifier(alias), decorated) : decorated,
    ),
  );
  if (statement.type === "ExportDefaultDeclaration")
    after.push(t.exportDefaultDeclaration(t.identifier(name)));
  return [...before, definition, ...after];
}

/**
 * A decorator may replace the class, and the class's own code must then see the replacement under
 * its name.
 */
function aliasSelfReferences(
  node: t.ClassDeclaration,
  name: string,
  { fresh, redirects }: Context,
): string | undefined {
  if (!contains(node.body, (inner) => t.isIdentifier(inner, { name }))) return undefined;
  const alias = fresh(`_${name}`);
  node.body.body.unshift(t.staticBlock([assign(t.identifier(alias), t.thisExpression())]));
  redirects.set(node, (used) => (used === name ? t.identifier(alias) : undefined));
  return alias;
}

/** The decorators of each member that has any, in the order in which tsc applies them. */
function decoratedMembers(node: t.ClassDeclaration, helpers: Helpers): Map<Member, t.Expression[]> {
  const members = node.body.body.filter(isMember);
  const result = new Map<Member, t.Expression[]>();
  for (const element of [...members.filter((m) => !m.static), ...members.filter((m) => m.static)]) {
    const decorators = takeDecorators(element);
    if (element.type === "ClassMethod") {
      // A getter and its setter are one property, so the setter's parameter is decorated along with
      // the getter.
      const isDecoratedGetter = element.kind === "get" && decorators.length > 0;
      decorators.push(
        ...takeParameterDecorators(
          isDecoratedGetter ? accessorOf(node, element, "set") : element,
          helpers,
        ),
      );
    }
    if (decorators.length > 0) result.set(element, decorators);
  }
  return result;
}

function takeDecorators(node: t.Node): t.Expression[] {
  if (!("decorators" in node) || !node.decorators) return [];
  const expressions = node.decorators.map(({ expression }) => expression);
  node.decorators = null;
  return expressions;
}

function takeParameterDecorators(
  method: t.ClassMethod | undefined,
  helpers: Helpers,
): t.Expression[] {
  return (method ? parametersOf(method) : []).flatMap((parameter, index) => {
    const decorators = [
      ...takeDecorators(parameter),
      ...(parameter.type === "AssignmentPattern" ? takeDecorators(parameter.left) : []),
    ];
    return decorators.map((decorator) =>
      helpers.call("onParameter", t.numericLiteral(index), decorator),
    );
  });
}

/**
 * A member's key as a value. A computed one is saved as the class evaluates it, so that it is
 * evaluated once.
 */
function keyOf(element: Member, declarations: t.Statement[], fresh: FreshName): t.Expression {
  const key = element.key as t.Expression;
  if (!element.computed)
    return key.type === "Identifier" ? t.stringLiteral(key.name) : t.cloneNode(key, true, true);
  if (element.type === "ClassProperty" && (element.declare || element.abstract)) return key;
  const name = fresh("_key");
  declarations.push(declare("let", name));
  element.key = t.assignmentExpression("=", t.identifier(name), key);
  return t.identifier(name);
}
