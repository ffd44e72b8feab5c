import type * as t from "@babel/types";
import { createHash } from "node:crypto";
import { moduleVariable } from "../pointcut/site-record";
import type { ModuleModel } from "../source/model";
import { walk } from "../source/walk";
import { Edits } from "./edits";
import type { Runnable } from "./runnable";

/** A JavaScript string literal that stays on one line. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (separator) => `\\u${separator.charCodeAt(0).toString(16)}`,
  );
}

/** The state of weaving one module, shared by the files that each open one kind of join point. */
export class Weaving {
  readonly edits: Edits;
  /**
   * Differs between modules, so that a function's text cannot reach another module's sites when it
   * is evaluated there.
   */
  readonly id: string;
  readonly variable: string;
  private readonly locals = new Map<string, string>();
  private statementStarts: Set<number> | undefined;

  constructor(
    readonly model: ModuleModel,
    readonly runnable: Runnable,
  ) {
    this.edits = new Edits(runnable.text);
    this.id = createHash("sha256")
      .update(`${model.source.file}\0`)
      .update(model.text)
      .digest("hex")
      .slice(0, 10);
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
      local =
        text.includes(`$${name}`) || /\\u(?:0024|\{0*24\})/.test(text)
          ? `$${name}_${this.id}`
          : `$${name}`;
      this.locals.set(name, local);
    }
    return local;
  }

  /**
   * Wraps an expression in text that may start with a parenthesis, which must not continue the line
   * above.
   */
  wrapExpression(node: t.Node, before: string, after: string): void {
    if (!this.statementStarts) {
      const starts = (this.statementStarts = new Set<number>());
      walk(
        this.runnable.ast.program,
        (statement) =>
          void (statement.type === "ExpressionStatement" && starts.add(statement.start!)),
      );
    }
    if (this.statementStarts.delete(node.start!))
      this.edits.insert(
        node.start!,
        /\w/.test(this.runnable.text[node.start! - 1] ?? "") ? " 0, " : "0, ",
      );
    const isList = node.type === "SequenceExpression";
    this.edits.wrap(
      node.start!,
      node.end!,
      isList ? `${before}(` : before,
      isList ? `)${after}` : after,
    );
  }
}

/**
 * True only in the module itself. Code that was sent elsewhere as text takes the plain path
 * instead.
 */
export function isInItsModule(site: string): string {
  return `typeof ${site} === "function"`;
}

/**
 * An expression for one of a site's functions, or one that changes nothing where the code is outside
 * its module.
 */
export function siteFunction(site: string, name: string): string {
  return `(${isInItsModule(site)} ? ${site}().${name} : (value) => value)`;
}
