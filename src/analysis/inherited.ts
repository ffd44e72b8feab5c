/** The methods that a class inherits, described as the runtime describes them. */
import { match } from "../pointcut/match";
import { hasWildcard, matchesName } from "../pointcut/names";
import type { Shadow } from "../pointcut/shadow";
import { nodesOf, type Pointcut } from "../pointcut/tree";
import type { FunctionModel, TypeModel } from "../source/model";
import type { Site } from "../source/shadows";
import type { Ancestor, Lineage } from "./lineage";

export interface InheritedMethod {
  readonly shadow: Shadow;
  /** The name of the class that declares it. */
  readonly from: string;
  /** The ancestors up to and including that class. */
  readonly through: readonly Ancestor[];
  readonly declaration?: Site;
}

const keyOf = ({ name, isStatic }: { name: string; isStatic?: boolean }): string =>
  `${isStatic ? "::" : "->"}${name}`;

/** A function in an instance field is not on the prototype. */
function membersOf({ methods }: TypeModel): FunctionModel[] {
  return methods.filter(
    ({ name, role, bindsOwner, isStatic }) =>
      role !== "constructor" && !/^[#[]/.test(name) && (isStatic || !bindsOwner),
  );
}

function builtinMethods(
  holder: object | null,
  isStatic: boolean,
): { name: string; isStatic: boolean }[] {
  if (!holder || holder === Function.prototype || holder === Object.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(holder)).filter(
    ([name, { value }]) => typeof value === "function" && !/^(?:constructor$|[A-Z])/.test(name),
  );
  return [
    ...own.map(([name]) => ({ name, isStatic })),
    ...builtinMethods(Object.getPrototypeOf(holder) as object | null, isStatic),
  ];
}

/**
 * An inherited method is a join point of the subclass, at the line of its declaration. `site` is
 * that declaration.
 */
export function asInheritedBy(
  { shadow: { name, location, line, types } }: Site,
  method: Partial<Shadow> & { name: string },
): Shadow {
  return {
    ...method,
    kind: "execution",
    className: name,
    location,
    line,
    types,
    aliases: undefined,
    inherited: method.inherited ?? "known",
  };
}

export function inheritedMethodsOf(
  site: Site & { is: "class" },
  { ancestors, builtin }: Lineage,
): InheritedMethod[] {
  const taken = new Set(membersOf(site.model).map(keyOf));
  const isFirst = (member: { name: string; isStatic: boolean }): boolean =>
    !taken.has(keyOf(member)) && Boolean(taken.add(keyOf(member)));
  const declared = ancestors.flatMap(({ type, file }, i) =>
    membersOf(type)
      .filter(isFirst)
      .flatMap((method) => {
        const declaration = file.sites(["execution"]).find(({ model }) => model === method);
        if (!declaration) return [];
        const { name, isStatic, isAsync, isGenerator, parameters } = declaration.shadow;
        const facts = file.isWoven
          ? declaration.shadow
          : { name, isStatic, isAsync, isGenerator, parameters };
        return [
          {
            shadow: asInheritedBy(site, facts),
            from: type.name,
            through: ancestors.slice(0, i + 1),
            declaration,
          },
        ];
      }),
  );
  const native = builtin
    ? [
        ...builtinMethods(builtin.prototype as object, false),
        ...builtinMethods(builtin, true),
      ].filter(isFirst)
    : [];
  return [
    ...declared,
    ...native.map((method) => ({
      shadow: asInheritedBy(site, method),
      from: builtin!.name,
      through: ancestors,
    })),
  ];
}

/**
 * Stand-ins for what the pointcut would select among the methods of an unknown parent, each named
 * by its pattern.
 */
export function unknownMethodsOf(
  site: Site & { is: "class" },
  pointcut: Pointcut,
  known: readonly InheritedMethod[],
): Shadow[] {
  const any = asInheritedBy(site, { name: "*", inherited: "unknown" });
  const members = [...membersOf(site.model), ...known.map(({ shadow }) => shadow)];
  const asked = nodesOf(pointcut).flatMap((node) => {
    const asks =
      node.type === "execution" &&
      match({ type: "and", operands: [node, { type: "matchInherited" }] }, any) !== false;
    return asks
      ? node.member.names.map((name) => ({ name, isStatic: node.member.owner?.operator === "::" }))
      : [];
  });
  const isAnswered = (name: string): boolean =>
    name === "constructor" ||
    (!hasWildcard(name) && members.some((member) => matchesName([name], member.name)));
  const wanted = new Map(
    (asked.length > 0 ? asked : [{ name: "*", isStatic: false }]).map((method) => [
      keyOf(method),
      method,
    ]),
  );
  return [...wanted.values()]
    .filter(({ name }) => !isAnswered(name))
    .map((method) => ({ ...any, ...method }));
}
