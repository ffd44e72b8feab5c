/**
 * Keeps a function that has no lasting name in a variable of its own, as soon as it is made:
 *
 *   class Cart { static { ({ "add": $self0 } = this.prototype); } add() {} }
 *   repo = ({ "find": $self1 } = { find() {} })
 *   Cart.prototype.total = (0, ({ 0: $self2 } = [function () {}])[0])
 *
 * These are destructuring assignments because they leave a function's name as it was, even the one
 * that V8 infers for stack traces and profiles.
 */
import type * as t from "@babel/types";
import { isClass, isFunction, keyName } from "../source/syntax";
import { walk } from "../source/walk";
import { endAt, startAt } from "./edits";
import { isLoop, type Path } from "./outline";
import { isInItsModule, literalKey, named, quote, type Surround } from "./snippets";
import type { Splicer } from "./splicer";

/** A member of a class or object literal. */
interface Member {
  /** As a pattern writes it. */
  readonly key: string;
  readonly isStatic: boolean;
  /** Where it cannot simply be read: the part of its descriptor that holds it. */
  readonly part?: "get" | "set" | "value";
}

type Captured = Member & { readonly variable: string };
type Block = t.Program | t.BlockStatement | t.StaticBlock;

/** The nearest block that is entered anew each time that the node is evaluated, if there is one. */
function blockAround({ parent }: Path): Block | undefined {
  if (!parent) return undefined;
  const { node } = parent;
  if (node.type === "Program" || node.type === "BlockStatement" || node.type === "StaticBlock")
    return node;
  // The text of a class has to run elsewhere too, so it cannot assign a variable outside itself.
  return isLoop(node) || isFunction(node) || isClass(node) ? undefined : blockAround(parent);
}

/**
 * The name that an expression gets from where it stands: an empty one if none, or undefined if only
 * the running program knows it.
 */
function givenName({ node, parent }: Path): string | undefined {
  const place = parent?.node;
  if (!place || ("id" in node && node.id)) return "";
  const nameOf = (target: t.Node): string =>
    target.type === "Identifier" && !target.extra?.parenthesized ? target.name : "";
  switch (place.type) {
    case "VariableDeclarator":
      return nameOf(place.id);
    case "AssignmentPattern":
      return nameOf(place.left);
    case "AssignmentExpression":
      return ["=", "||=", "&&=", "??="].includes(place.operator) ? nameOf(place.left) : "";
    case "ExportDefaultDeclaration":
      return "default";
    case "ObjectProperty":
    case "ClassProperty":
    case "ClassPrivateProperty":
      return place.value === node ? keyName(place.key, "computed" in place && place.computed) : "";
    default:
      return "";
  }
}

/** Whether the node has code that means something else inside an arrow function. */
function needsItsFunction(root: t.Node): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= node.type === "AwaitExpression" || node.type === "YieldExpression";
    if (isFunction(node) && "key" in node) found ||= needsItsFunction(node.key);
    return !found && !isFunction(node);
  });
  return found;
}

/** Makes `variables` anew for each evaluation of an expression. */
function privateScope(variables: readonly string[], inner: Surround): Surround {
  return { before: `(((${variables.join(", ")}) => ${inner.before}`, after: `${inner.after})())` };
}

function patternOf(members: readonly Captured[]): string {
  return `{ ${members.map(({ key, variable }) => `${key}: ${variable}`).join(", ")} }`;
}

export class Captures {
  private count = 0;
  private readonly blocks = new Map<Block, string[]>();
  private readonly owners = new Map<t.Node, { path: Path; members: Captured[] }>();

  constructor(private readonly splicer: Splicer) {}

  /** Returns the variable that will hold a function expression, if one can. */
  expression(path: Path<t.Function>): string | undefined {
    const name = givenName(path);
    if (name === undefined) return undefined;
    const variable = this.newVariable();
    const capture =
      name === ""
        ? { before: `(0, ({ 0: ${variable} } = [`, after: "])[0])" }
        : {
            before: `({ ${quote(name)}: ${variable} } = { ${literalKey(name)}: `,
            after: ` })[${quote(name)}]`,
          };
    this.wrap(path, [variable], capture);
    return variable;
  }

  /** Returns the variable that will hold a member of a class or object literal, if one can. */
  member(path: Path, member: Member): string | undefined {
    if (member.part && !isClass(path.node)) return undefined;
    let owner = this.owners.get(path.node);
    if (!owner) {
      if (!blockAround(path) && !this.canHavePrivateScope(path)) return undefined;
      owner = { path, members: [] };
      this.owners.set(path.node, owner);
    }
    const variable = this.newVariable();
    owner.members.push({ ...member, variable });
    return variable;
  }

  /** Writes what is left. Returns the variables that the module itself has to declare. */
  finish(): string[] {
    for (const { path, members } of this.owners.values()) {
      if (isClass(path.node)) this.captureInClass(path as Path<t.Class>, members);
      else this.captureInObject(path, members);
    }
    let ofModule: string[] = [];
    for (const [block, variables] of this.blocks) {
      if (block.type === "Program") ofModule = variables;
      else this.splicer.prepend(block, `let ${variables.join(", ")};`);
    }
    return ofModule;
  }

  private newVariable(): string {
    return `${this.splicer.local("self")}${this.count++}`;
  }

  private canHavePrivateScope(path: Path): boolean {
    const { node } = path;
    if (node.type === "ClassDeclaration" || needsItsFunction(node)) return false;
    return !isClass(node) || givenName(path) !== undefined;
  }

  /** Returns false if there is no block to declare them in. */
  private declare(path: Path, variables: readonly string[]): boolean {
    const block = blockAround(path);
    if (!block) return false;
    const declared = this.blocks.get(block) ?? [];
    for (const variable of variables) declared.push(variable);
    this.blocks.set(block, declared);
    return true;
  }

  private wrap(path: Path, variables: readonly string[], capture: Surround): void {
    const { before, after } = this.declare(path, variables)
      ? capture
      : privateScope(variables, capture);
    this.splicer.wrapExpression(path.node, before, after);
  }

  private captureInObject(path: Path, members: readonly Captured[]): void {
    const variables = members.map(({ variable }) => variable);
    this.wrap(path, variables, { before: `(${patternOf(members)} = `, after: ")" });
  }

  /** The block comes before any static initializer or decorator can replace a method. */
  private captureInClass(path: Path<t.Class>, members: readonly Captured[]): void {
    const { edits, variable: module } = this.splicer;
    const statements = ["this.prototype", "this"].flatMap((object) => {
      const own = members.filter(({ isStatic }) => isStatic === (object === "this"));
      const readable = own.filter(({ part }) => !part);
      const described = own
        .filter(({ part }) => part)
        .map(({ key, part, variable }) => {
          const name = key.replace(/^\[(.*)\]$/, "$1");
          return `${variable} = ${module}().descriptor(${object}, ${name}).${part};`;
        });
      return readable.length > 0
        ? [`(${patternOf(readable)} = ${object});`, ...described]
        : described;
    });
    edits.insert(
      startAt(path.node.body) + 1,
      ` static { if (${isInItsModule(module)}) { ${statements.join(" ")} } }`,
      "first",
    );

    const variables = members.map(({ variable }) => variable);
    if (this.declare(path, variables)) return;
    const name = givenName(path);
    const { before, after } = privateScope(
      variables,
      name ? parenthesized(named(name)) : { before: "", after: "" },
    );
    edits.wrap(startAt(path.node), endAt(path.node), before, after);
  }
}

function parenthesized({ before, after }: Surround): Surround {
  return { before: `(${before}`, after: `${after})` };
}
