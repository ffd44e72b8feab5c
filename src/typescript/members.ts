import * as t from "@babel/types";

/** A class element that an experimental decorator can be applied to. */
export type Member = t.ClassMethod | t.ClassProperty | t.ClassAccessorProperty;

export function isMember(element: t.Node): element is Member {
  if (element.type === "ClassMethod") return element.kind !== "constructor";
  return (
    element.type === "ClassProperty" ||
    (element.type === "ClassAccessorProperty" && element.key.type !== "PrivateName")
  );
}

/** The getter or setter of the property that `accessor` is one half of. */
export function accessorOf(
  owner: t.Class,
  accessor: t.ClassMethod,
  kind: "get" | "set",
): t.ClassMethod | undefined {
  const shape = { kind, static: accessor.static, computed: accessor.computed };
  return owner.body.body.find(
    (element): element is t.ClassMethod =>
      t.isClassMethod(element, shape) && t.isNodesEquivalent(element.key, accessor.key),
  );
}

/** Leaves out `this: T`, which is a type and takes no argument. */
export function parametersOf(method: t.ClassMethod): t.ClassMethod["params"] {
  return method.params.filter((parameter) => !t.isIdentifier(parameter, { name: "this" }));
}
