import * as t from "@babel/types";
import type { FreshName } from "./fresh-names";
import type { Redirects } from "./redirects";
import { assign, declare, member, unexported } from "./tree";

/** What all the blocks of one namespace export between them. */
interface Namespace {
  members: Set<string>;
  nested: Map<string, Namespace>;
}

/** One `namespace N { ... }`, whose code knows the namespace object as `parameter`. */
interface Block {
  namespace: Namespace;
  parameter: string;
}

/**
 * Turns each namespace into a function that fills an object. Unlike Babel's own, these can export
 * `let`, and one block sees what another exports, because an exported variable exists only as a
 * property.
 */
export function lowerNamespaces({ program }: t.File, redirects: Redirects, fresh: FreshName): void {
  program.body = lowerStatements(program.body, undefined);

  function lowerStatements(statements: t.Statement[], parent: Block | undefined): t.Statement[] {
    const declared = new Set<string>();
    const unshared = new Map<string, Namespace>();

    return statements.flatMap((statement) => {
      const node = unexported(statement) as t.Statement;
      const isExported = node !== statement;
      if (node.type !== "TSModuleDeclaration") {
        const name = mergeableName(node);
        // An enum that an earlier block exported is added to, not replaced.
        const continues =
          name &&
          isExported &&
          node.type === "TSEnumDeclaration" &&
          !declared.has(name) &&
          parent?.namespace.members.has(name);
        if (name) declared.add(name);
        if (parent && continues)
          return [
            declare("var", name, member(parent.parameter, name)),
            ...exportFrom(parent, node),
          ];
        return parent && (isExported || t.isTSImportEqualsDeclaration(node, { isExport: true }))
          ? exportFrom(parent, node)
          : statement;
      }
      if (node.declare || node.id.type !== "Identifier" || !holdsValues(node)) {
        node.declare = true;
        return parent ? [] : statement;
      }

      const { name } = node.id;
      const owner = isExported ? parent : undefined;
      owner?.namespace.members.add(name);
      const siblings = owner?.namespace.nested ?? unshared;
      if (!siblings.has(name)) siblings.set(name, { members: new Set(), nested: new Map() });
      const call = t.expressionStatement(
        t.callExpression(lowerBlock(node, name, siblings.get(name)!), [objectFor(name, owner)]),
      );
      call.loc = node.loc;
      if (declared.has(name)) return call;

      declared.add(name);
      const variable = declare("var", name);
      return [isExported && !parent ? t.exportNamedDeclaration(variable) : variable, call];
    });
  }

  function lowerBlock(
    node: t.TSModuleDeclaration,
    name: string,
    namespace: Namespace,
  ): t.FunctionExpression {
    const parameter = fresh(`_${name}`);
    const body = lowerStatements(contentOf(node), { namespace, parameter });
    const locals = new Set(
      body.flatMap(
        (statement) =>
          mergeableName(statement) ?? (isAmbient(statement) ? [] : boundNames(statement)),
      ),
    );
    const block = t.functionExpression(null, [t.identifier(parameter)], t.blockStatement(body));
    redirects.set(block, (used) =>
      namespace.members.has(used) && !locals.has(used) ? member(parameter, used) : undefined,
    );
    return block;
  }
}

/** `namespace A.B {}` is short for `namespace A { export namespace B {} }`. */
function contentOf({ body }: t.TSModuleDeclaration): t.Statement[] {
  if (!body) return [];
  return body.type === "TSModuleBlock" ? body.body : [t.exportNamedDeclaration(body)];
}

function holdsValues(namespace: t.TSModuleDeclaration): boolean {
  return contentOf(namespace)
    .map(unexported)
    .some((node) => {
      if (node.type === "TSModuleDeclaration") return holdsValues(node);
      if (node.type === "TSImportEqualsDeclaration") return node.isExport;
      return node.type !== "TSInterfaceDeclaration" && node.type !== "TSTypeAliasDeclaration";
    });
}

function isAmbient(node: t.Node): boolean {
  return "declare" in node && node.declare === true;
}

function boundNames(node: t.Node): string[] {
  return node.type === "VariableDeclaration" ? Object.keys(t.getBindingIdentifiers(node)) : [];
}

/** The name of a declaration that a later namespace of the same name would add to. */
function mergeableName(node: t.Node): string | undefined {
  const merges =
    node.type === "ClassDeclaration" ||
    node.type === "FunctionDeclaration" ||
    node.type === "TSEnumDeclaration";
  return merges && !isAmbient(node) ? node.id?.name : undefined;
}

/** `N || (N = {})`, or `N = Outer.N || (Outer.N = {})` when another namespace exports it. */
function objectFor(name: string, owner: Block | undefined): t.Expression {
  const place = () => (owner ? member(owner.parameter, name) : t.identifier(name));
  const object = t.logicalExpression(
    "||",
    place(),
    t.assignmentExpression("=", place(), t.objectExpression([])),
  );
  return owner ? t.assignmentExpression("=", t.identifier(name), object) : object;
}

function exportFrom({ namespace, parameter }: Block, node: t.Statement): t.Statement[] {
  if (node.type === "VariableDeclaration") {
    for (const name of boundNames(node)) namespace.members.add(name);
    // With the declaration gone, its names are redirected to properties like any other use of them.
    return node.declarations.flatMap(({ id, init, loc }) => {
      if (!init) return [];
      return Object.assign(
        assign(Object.assign(id as t.Identifier, { typeAnnotation: null }), init),
        { loc },
      );
    });
  }
  if (node.type === "TSImportEqualsDeclaration") {
    namespace.members.add(node.id.name);
    return [
      assign(
        member(parameter, node.id.name),
        entityExpression(node.moduleReference as t.TSEntityName),
      ),
    ];
  }
  const name = mergeableName(node);
  if (!name) return [node];
  namespace.members.add(name);
  return [node, assign(member(parameter, name), t.identifier(name))];
}

function entityExpression(name: t.TSEntityName): t.Expression {
  return name.type === "Identifier"
    ? name
    : t.memberExpression(entityExpression(name.left), name.right);
}
