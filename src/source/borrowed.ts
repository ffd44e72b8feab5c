/**
 * Methods that are given a function by its name, as in `Foo.prototype.bar = bar` or
 * `repo = { find }`. The function may be declared further down.
 */
import type * as t from "@babel/types";
import type { Signature } from "../pointcut/shadow";
import type { FunctionModel } from "./model";
import { memberKeyName, unwrap } from "./syntax";

/** `find` in `{ find }` and in `{ key: find as Finder }`. */
export function variableIn(property: t.ObjectExpression["properties"][number]): string | undefined {
  const value = property.type === "ObjectProperty" ? unwrap(property.value) : undefined;
  return value?.type === "Identifier" ? value.name : undefined;
}

export class BorrowedMethods {
  private readonly byVariable = new Map<string, Signature[]>();

  add(variable: string, method: Signature): void {
    if (method.name === "constructor") return;
    const known = this.byVariable.get(variable);
    if (known) known.push(method);
    else this.byVariable.set(variable, [method]);
  }

  addListed({ properties }: t.ObjectExpression, owner: Omit<Signature, "name">): void {
    for (const property of properties) {
      const variable = variableIn(property);
      const name = property.type === "ObjectProperty" ? memberKeyName(property) : undefined;
      if (variable !== undefined && name !== undefined) this.add(variable, { ...owner, name });
    }
  }

  /** The methods that are given the variable. */
  from(variable: string): readonly Signature[] {
    return this.byVariable.get(variable) ?? [];
  }

  /** Call it when all functions are known. A name that two of them have is left alone. */
  addAliases(functions: readonly FunctionModel[]): void {
    if (this.byVariable.size === 0) return;
    const byName = new Map<string, FunctionModel | undefined>();
    for (const fn of functions)
      if (!fn.owner) byName.set(fn.name, byName.has(fn.name) ? undefined : fn);
    for (const [name, fn] of byName) fn?.aliases.push(...this.from(name));
  }
}
