import { WeftError } from "../errors";

const CONTEXT = 60;

/** A pointcut that does not parse. `offset` is where in `expression` the trouble starts. */
export class PointcutSyntaxError extends WeftError {
  constructor(
    readonly expression: string,
    readonly offset: number,
    reason: string,
  ) {
    const from = Math.max(0, offset - 2 * CONTEXT);
    const to = offset + CONTEXT;
    const lead = from > 0 ? "..." : "";
    const shown =
      lead + expression.slice(from, to).replace(/\s/g, " ") + (to < expression.length ? "..." : "");
    super(`Invalid pointcut: ${reason}\n  ${shown}\n  ${" ".repeat(lead.length + offset - from)}^`);
  }
}

/** A position in a pointcut's text. */
export class Scanner {
  offset = 0;

  constructor(readonly text: string) {}

  /** Consumes and returns what the sticky `pattern` matches right here. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.offset += found.length;
    return found;
  }

  skipSpace(): void {
    this.take(/\s*/y);
  }

  /** Consumes `token` if it comes next, after any white space. */
  eat(token: string): boolean {
    this.skipSpace();
    if (!this.text.startsWith(token, this.offset)) return false;
    this.offset += token.length;
    return true;
  }

  expect(token: string, description = `"${token}"`): void {
    if (!this.eat(token)) this.expected(description);
  }

  expected(what: string): never {
    const next = /^(?:[\w$]{1,30}|[^])/u.exec(this.text.slice(this.offset))?.[0];
    return this.fail(
      `expected ${what}, found ${next === undefined ? "the end" : JSON.stringify(next)}.`,
    );
  }

  fail(reason: string, offset = this.offset): never {
    throw new PointcutSyntaxError(this.text, offset, reason);
  }
}
