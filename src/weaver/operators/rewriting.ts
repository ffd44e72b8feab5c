import type * as t from "@babel/types";
import { Bindings } from "../../source/bindings";
import type { Edits } from "../edits";
import type { Weaving } from "../weaving";
import type { OperatorFunctions } from "./functions";

const ENDS_IN_SEMICOLON = new Set([
  "ExpressionStatement",
  "ReturnStatement",
  "ThrowStatement",
  "VariableDeclaration",
  "ExportDefaultDeclaration",
  "ClassProperty",
  "ClassPrivateProperty",
]);

// Every node here was parsed, so it has the offsets that Babel's typings leave optional.
export const startOf = (node: t.Node): number => node.start as number;
export const endOf = (node: t.Node): number => node.end as number;

/** The first character from `position` on that is neither white space nor in a comment. */
function nextCharacter(text: string, position: number): string {
  const next = /(?:\s|\/\*[^]*?\*\/|\/\/.*)*(.?)/y;
  next.lastIndex = position;
  return next.exec(text)?.[1] ?? "";
}

/** The edits that all operators need. */
export class Rewriting {
  readonly edits: Edits;
  private readonly bindings: Bindings;

  constructor(
    readonly weaving: Weaving,
    readonly functions: OperatorFunctions,
  ) {
    this.edits = weaving.edits;
    this.bindings = new Bindings(weaving.runnable.ast.program);
  }

  /** Replaces the token that comes next after `position`. */
  replaceNext(token: string, position: number, text: string): void {
    const start = this.edits.find(token.charAt(0), position);
    this.edits.replace(start, start + token.length, text);
  }

  /**
   * `i++` cannot be continued by a line that starts with a bracket, but the call that replaces it
   * can.
   */
  keepStatementEnd(node: t.Node): void {
    const statement = this.bindings.around(node, ({ type }) => ENDS_IN_SEMICOLON.has(type));
    const end = endOf(node);
    if (statement?.end !== end) return;
    if (/[([`]/.test(nextCharacter(this.edits.text, end))) this.edits.insert(end, ";");
  }

  /**
   * False for a global, and for a name that `with` may take from an object. Reading those can run a
   * getter.
   */
  isVariable(node: t.Identifier): boolean {
    return (
      this.bindings.declarationsOf(node.name, node).length > 0 &&
      !this.bindings.around(node, ({ type }) => type === "WithStatement")
    );
  }

  isValueUsed(node: t.Node): boolean {
    const parent = this.bindings.parentOf(node);
    switch (parent?.type) {
      case "SequenceExpression":
        return parent.expressions.at(-1) === node && this.isValueUsed(parent);
      case "ExpressionStatement":
        return false;
      case "ForStatement":
        return parent.update !== node;
      default:
        return true;
    }
  }
}
