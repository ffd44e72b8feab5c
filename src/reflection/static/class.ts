import type { TypeModel } from "../../source/model";
import { Declaration } from "./declaration";
import type { ReflectionField } from "./field";
import type { ReflectionMethod } from "./function";
import { textIn } from "./view";

/**
 * A class's own members, then those of its parent that it does not replace. `#private` ones are not
 * inherited.
 */
function withInherited<T extends ReflectionMethod | ReflectionField>(
  own: readonly T[],
  parents: readonly T[] = [],
): T[] {
  const isReplaced = (member: T): boolean =>
    own.some(({ name, isStatic }) => name === member.name && isStatic === member.isStatic);
  return [...own, ...parents.filter((member) => member.name[0] !== "#" && !isReplaced(member))];
}

/** A class, a constructor function with its prototype, or a named object with methods. */
export class ReflectionClass extends Declaration<TypeModel> {
  /** Whether it is declared `abstract`. */
  readonly isAbstract: boolean = this.view.model.isAbstract;
  /** What follows `extends`, as it is written. */
  readonly parentName: string | undefined = textIn(this.view.location, this.view.model.superClass);
  /** The interfaces that it says it implements, as they are written. */
  readonly interfaceNames: readonly string[] = this.view.model.writtenInterfaces ?? [];
  /** Those that it declares, with the constructor and accessors. */
  readonly methods: readonly ReflectionMethod[] = this.view.model.methods.map(
    (model) => this.view.location.functionOf(model) as ReflectionMethod,
  );
  /** Those that it declares or assigns in its constructor. */
  readonly fields: readonly ReflectionField[] = this.view.model.fields.map(
    (model) => new this.view.location.classes.field({ location: this.view.location, model }),
  );

  /** Undefined if there is none, it is built in, or only running the code would tell. */
  getParentClass(): ReflectionClass | undefined {
    return this.view.location.parentOf(this.view.model);
  }

  /** Its own and those that it inherits. */
  getAllMethods(): ReflectionMethod[] {
    return withInherited(this.methods, this.getParentClass()?.getAllMethods());
  }

  /** Its own and those that it inherits. */
  getAllFields(): ReflectionField[] {
    return withInherited(this.fields, this.getParentClass()?.getAllFields());
  }

  /** Its own or an inherited one. */
  getMethod(name: string): ReflectionMethod | undefined {
    const isIt = (method: ReflectionMethod): boolean => method.name === name;
    return this.methods.find(isIt) ?? this.getAllMethods().find(isIt);
  }

  /** Its own or an inherited one. */
  getField(name: string): ReflectionField | undefined {
    const isIt = (field: ReflectionField): boolean => field.name === name;
    return this.fields.find(isIt) ?? this.getAllFields().find(isIt);
  }

  /** Whether that class, or one of that name, is its parent or further up. */
  isSubclassOf(ancestor: ReflectionClass | string): boolean {
    const parent = this.getParentClass();
    if (!parent) return false;
    const isIt =
      typeof ancestor === "string"
        ? parent.name === ancestor
        : parent.view.location.path === ancestor.view.location.path &&
          parent.view.model.node?.start === ancestor.view.model.node?.start;
    return isIt || parent.isSubclassOf(ancestor);
  }
}
