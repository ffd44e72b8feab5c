import type * as t from "@babel/types";
import { Bindings } from "../../source/bindings";
import type { Edits } from "../edits";
import type { Weaving } from "../weaving";
import type { OperatorFunctions } from "./functions";

const ENDS_IN_SEMICOLON =
  /^(?:(?:Expression|Return|Throw)Statement|(?:Variable|ExportDefault)Declaration|Class(?:Private)?Property)$/;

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
    const start = this.edits.find(token[0]!, position);
    this.edits.replace(start, start + token.length, text);
  }

  /**
   * `i++` cannot be continued by a line that starts with a bracket, but the call that replaces it
   * can.
   */
  keepStatementEnd(node: t.Node): void {
    if (this.bindings.around(node, ({ type }) => ENDS_IN_SEMICOLON.test(type))?.end !== node.end)
      return;
    const next = /(?:\s|\/\*[^]*?\*\/|\/\/.*)*(.?)/y;
    next.lastIndex = node.end!;
    if (/[([`]/.test(next.exec(this.edits.text)![1]!)) this.edits.insert(node.end!, ";");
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
    const parent = this.bindings.parentOf(node)!;
    if (parent.type === "SequenceExpression")
      return parent.expressions.at(-1) === node && this.isValueUsed(parent);
    return (
      parent.type !== "ExpressionStatement" &&
      !(parent.type === "ForStatement" && parent.update === node)
    );
  }
}
