/** The classes, constructor functions and named objects that a module has shown so far. */
import type * as t from "@babel/types";
import type { Place, TypeModel } from "./model";
import { lineOf } from "./syntax";

type NewType = Pick<TypeModel, "name" | "form" | "line" | "place"> & Partial<TypeModel>;

export class TypeTable {
  private readonly byName = new Map<string, TypeModel>();
  private readonly byNode = new Map<t.Node, TypeModel>();
  private isClosed = false;

  constructor(private readonly listed: TypeModel[]) {}

  /**
   * Types that are added from now on own only wrapped functions. They stay out of the module's
   * list, so that `within` and reflection do not depend on whether anyone asked for those.
   */
  close(): void {
    this.isClosed = true;
  }

  add(type: NewType): TypeModel {
    const complete: TypeModel = {
      annotations: [],
      implements: [],
      isAbstract: false,
      methods: [],
      fields: [],
      ...type,
    };
    if (!this.isClosed) this.listed.push(complete);
    this.byName.set(complete.name, complete);
    if (complete.node) this.byNode.set(complete.node, complete);
    return complete;
  }

  /** The latest type of that name. */
  find(name: string): TypeModel | undefined {
    return this.byName.get(name);
  }

  /** The latest type of that name, or else a new one that is first mentioned at `at`. */
  named(name: string, form: TypeModel["form"], at: t.Node, place: Place): TypeModel {
    const type = this.byName.get(name) ?? this.add({ name, form, line: lineOf(at), place });
    if (type.form === "object" && form === "function" && !this.isClosed) type.form = form;
    return type;
  }

  /** The type whose members a class or an object literal declares. */
  declaredBy(node: t.Node): TypeModel | undefined {
    return this.byNode.get(node);
  }

  /** The object literal lists members of `type`, as in `Foo.prototype = { ... }`. */
  extend(type: TypeModel, literal: t.ObjectExpression): void {
    this.byNode.set(literal, type);
  }
}
