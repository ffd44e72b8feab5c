/**
 * Adds code to a module so that it fits in: names that are free, and statements that stay apart.
 */
import type * as t from "@babel/types";
import { createHash } from "node:crypto";
import { moduleVariable } from "../pointcut/site-record";
import type { ModuleModel } from "../source/model";
import { walk } from "../source/walk";
import { Edits, endAt, startAt } from "./edits";
import type { Runnable } from "./runnable";

/** After any white space and comments, a token that could go on with the expression before it. */
const CONTINUATION =
  /(?:\s|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/.*(?!.))*(?:[([`+*-]|\/(?![/*])|in(?:stanceof)?(?![\w$]))/y;

export class Splicer {
  readonly edits: Edits;
  /**
   * Differs between modules, so that a function's text cannot reach another module's sites when it
   * is evaluated there.
   */
  readonly id: string;
  /** The name of the function that gives the module's run-time side. */
  readonly variable: string;
  private readonly locals = new Map<string, string>();
  private statementStarts: Set<number> | undefined;

  constructor(
    readonly model: ModuleModel,
    readonly runnable: Runnable,
  ) {
    this.edits = new Edits(runnable.text);
    const hash = createHash("sha256").update(`${model.source.file}\0`).update(model.text);
    this.id = hash.digest("hex").slice(0, 10);
    this.variable = moduleVariable(this.id);
  }

  /** The name of the function that stands for a site in woven code. */
  siteVariable(index: number): string {
    return `${this.variable}_${index}`;
  }

  /** A name such as `$body` that the module does not use. */
  local(name: string): string {
    let local = this.locals.get(name);
    if (local === undefined) {
      const { text } = this.runnable;
      const mayBeTaken = text.includes(`$${name}`) || /\\u(?:0024|\{0*24\})/.test(text);
      local = mayBeTaken ? `$${name}_${this.id}_` : `$${name}`;
      this.locals.set(name, local);
    }
    return local;
  }

  /** Adds a statement at the start of a block, after its directives. */
  prepend(block: t.BlockStatement | t.StaticBlock, statement: string): void {
    const directive = "directives" in block ? block.directives.at(-1) : undefined;
    if (directive) return this.edits.insert(endAt(directive), `; ${statement}`);
    this.edits.insert(this.edits.find("{", startAt(block)) + 1, ` ${statement}`);
  }

  /** Wraps an expression in text that may start and end with brackets. */
  wrapExpression(node: t.Node, before: string, after: string): void {
    const start = startAt(node);
    const end = endAt(node);
    const followsWord = /[\w$]/.test(this.runnable.text[start - 1] ?? "");
    // A parenthesis at the start of a statement would continue the line above.
    if (this.takeStatementStart(start))
      this.edits.insert(start, followsWord ? " 0, " : "0, ", "last");

    const isList = node.type === "SequenceExpression";
    this.edits.wrap(start, end, isList ? `${before}(` : before, isList ? `)${after}` : after);
    // Nothing can continue an arrow function, so the next line needed no semicolon before it.
    if (node.type === "ArrowFunctionExpression" && this.isContinuedAt(end))
      this.edits.insert(end, ";");
  }

  private isContinuedAt(position: number): boolean {
    CONTINUATION.lastIndex = position;
    return CONTINUATION.test(this.runnable.text);
  }

  /** True the first time that it is asked about the start of an expression statement. */
  private takeStatementStart(position: number): boolean {
    if (!this.statementStarts) {
      const starts = new Set<number>();
      walk(this.runnable.ast.program, (node) => {
        if (node.type === "ExpressionStatement") starts.add(startAt(node));
      });
      this.statementStarts = starts;
    }
    return this.statementStarts.delete(position);
  }
}
