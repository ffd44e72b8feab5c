/**
 * Finds where a module declares and assigns its names. It needs only the tree, which the parser
 * alone gives.
 */
import type * as t from "@babel/types";
import type { ModuleModel } from "./model";
import { isClass, isFunction, isIdentifier, isMember, keyName, targetsOf, unwrap } from "./syntax";
import { walk } from "./walk";

export type Write = t.AssignmentExpression | t.UpdateExpression;

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

const BLOCK =
  /^(?:Program|BlockStatement|StaticBlock|TSModuleBlock|SwitchStatement|For(?:In|Of)?Statement)$/;
const holdsVar = (node: t.Node): boolean =>
  isFunction(node) || /^(?:Program|StaticBlock|TSModuleBlock)$/.test(node.type);

export class Bindings {
  /** Unlike the model's, with the calls of a compiler's helpers. */
  readonly calls: t.CallExpression[] = [];
  private readonly parents = new Map<t.Node, t.Node | undefined>();
  private readonly declarations = new Map<string, { scope: t.Node; node: t.Node }[]>();
  private readonly variableWrites = new Map<string, Write[]>();
  private readonly propertyWrites = new Map<string, { object: t.Node; write: Write }[]>();

  constructor(private readonly program: t.Program) {
    walk(program, (node, parent) => {
      this.parents.set(node, parent);
      this.noteDeclarations(node);
      if (node.type === "CallExpression") this.calls.push(node);
      if (node.type === "AssignmentExpression" || node.type === "UpdateExpression")
        this.noteWrite(node);
    });
  }

  private noteDeclarations(node: t.Node): void {
    const declare = (pattern: t.Node, scope: t.Node, declaration = node): void => {
      for (const target of targetsOf(
        pattern.type === "TSParameterProperty" ? pattern.parameter : pattern,
      )) {
        if (target.type === "Identifier")
          append(this.declarations, target.name, { scope, node: declaration });
      }
    };
    const block = (): t.Node => this.around(node, ({ type }) => BLOCK.test(type)) ?? this.program;
    if (isFunction(node)) for (const parameter of node.params) declare(parameter, node, parameter);
    switch (node.type) {
      case "VariableDeclarator":
        return declare(
          node.id,
          (this.parentOf(node) as t.VariableDeclaration).kind === "var"
            ? (this.around(node, holdsVar) ?? this.program)
            : block(),
        );
      case "FunctionDeclaration":
      case "ClassDeclaration":
      case "TSEnumDeclaration":
      case "TSModuleDeclaration":
      case "TSImportEqualsDeclaration":
        return void (node.id && declare(node.id, block()));
      case "FunctionExpression":
      case "ClassExpression":
        return void (node.id && declare(node.id, node));
      case "ImportSpecifier":
      case "ImportDefaultSpecifier":
      case "ImportNamespaceSpecifier":
        return declare(node.local, block());
      case "TSEnumMember":
        return declare(node.id, this.parentOf(node) ?? node);
      case "CatchClause":
        return void (node.param && declare(node.param, node));
    }
  }

  private noteWrite(write: Write): void {
    for (const target of targetsOf(
      write.type === "UpdateExpression" ? write.argument : write.left,
    ).map(unwrap)) {
      const key = isMember(target) ? keyName(target.property, target.computed) : undefined;
      if (target.type === "Identifier") append(this.variableWrites, target.name, write);
      else if (key !== undefined)
        append(this.propertyWrites, key, { object: (target as t.MemberExpression).object, write });
    }
  }

  parentOf(node: t.Node): t.Node | undefined {
    return this.parents.get(node);
  }

  /** The nearest node around `node` that passes the test. */
  around(node: t.Node, test: (ancestor: t.Node) => boolean): t.Node | undefined {
    let ancestor = this.parentOf(node);
    while (ancestor && !test(ancestor)) ancestor = this.parentOf(ancestor);
    return ancestor;
  }

  /**
   * What declares `name` as seen from `at`. There are several for a repeated `var`, or a class
   * merged with a namespace.
   */
  declarationsOf(name: string, at: t.Node): t.Node[] {
    const all = this.declarations.get(name) ?? [];
    const isScope = (node: t.Node): boolean => all.some(({ scope }) => scope === node);
    const scope = isScope(at) ? at : this.around(at, isScope);
    return all.filter((declaration) => declaration.scope === scope).map(({ node }) => node);
  }

  /** The assignments to the variable that `declaration` declares. */
  writesTo(name: string, declaration: t.Node): Write[] {
    return (this.variableWrites.get(name) ?? []).filter((write) =>
      this.declarationsOf(name, write).includes(declaration),
    );
  }

  /** The assignments to a property of that name, on any object. */
  writesToProperty(key: string): readonly { object: t.Node; write: Write }[] {
    return this.propertyWrites.get(key) ?? [];
  }

  /** The class that `this` is at `node`, in a static member. */
  staticThisAt(node: t.Node): t.Node | undefined {
    const member = this.around(
      node,
      (ancestor) =>
        this.parentOf(ancestor)?.type === "ClassBody" ||
        (isFunction(ancestor) && ancestor.type !== "ArrowFunctionExpression"),
    );
    return member && (member.type === "StaticBlock" || ("static" in member && member.static))
      ? this.around(member, isClass)
      : undefined;
  }

  /** Whether `node` is CommonJS's `module.exports`. */
  isModuleExports(node: t.Node): boolean {
    return (
      isMember(node) &&
      isIdentifier(node.object, "module") &&
      keyName(node.property, node.computed) === "exports"
    );
  }
}

const known = new WeakMap<t.Program, Bindings>();

export function bindingsOf({ ast: { program } }: ModuleModel): Bindings {
  const bindings = known.get(program) ?? new Bindings(program);
  known.set(program, bindings);
  return bindings;
}
