/** The methods that a class inherits, described as the runtime describes them. */
import { evaluate, match } from "../pointcut/match";
import { hasWildcard, matchesName } from "../pointcut/names";
import type { Shadow } from "../pointcut/shadow";
import { nodesOf, type Pointcut } from "../pointcut/tree";
import type { FunctionModel, TypeModel } from "../source/model";
import type { Site } from "../source/shadows";
import type { CodeFile } from "./codebase";
import { alongLineage, anyAncestor, type Ancestor, type Lineage } from "./lineage";

export interface InheritedMethod {
  /** What the runtime knows of it. */
  readonly facts: Partial<Shadow> & { readonly name: string };
  /** The name of the class that declares it. */
  readonly from: string;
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

function builtinMethods(owner: object | null, isStatic: boolean): InheritedMethod["facts"][] {
  if (!owner || owner === Function.prototype || owner === Object.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(owner)).filter(
    ([name, { value }]) => typeof value === "function" && !/^(?:constructor$|[A-Z])/.test(name),
  );
  const above = builtinMethods(Object.getPrototypeOf(owner) as object | null, isStatic);
  return [...own.map(([name]) => ({ name, isStatic })), ...above];
}

function methodsOfBuiltin({ builtin }: Lineage): InheritedMethod[] {
  if (!builtin) return [];
  const all = [
    ...builtinMethods(builtin.prototype as object, false),
    ...builtinMethods(builtin, true),
  ];
  const distinct = new Map(all.map((facts) => [keyOf(facts), facts]));
  return [...distinct.values()].map((facts) => ({ facts, from: builtin.name }));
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

/** False if the method's own name, modifiers or tags rule it out, whichever class inherits it. */
function maySelect(pointcut: Pointcut, method: Shadow): boolean {
  const holds = (operand: Pointcut): boolean => maySelect(operand, method);
  if (pointcut.type === "and") return pointcut.operands.every(holds);
  if (pointcut.type === "or") return pointcut.operands.some(holds);
  if (pointcut.type === "@execution") return evaluate(pointcut, method) !== false;
  if (pointcut.type !== "execution") return true;
  const { owner } = pointcut.member;
  const member = {
    ...pointcut.member,
    module: undefined,
    owner: owner && { ...owner, names: ["*"] },
  };
  return evaluate({ ...pointcut, member }, method) !== false;
}

export function withoutOverridden(
  methods: readonly InheritedMethod[],
  type: TypeModel,
): InheritedMethod[] {
  const own = new Set(membersOf(type).map(keyOf));
  return methods.filter(({ facts }) => !own.has(keyOf(facts)));
}

/** Whether the pointcut is certain to select this join point of a file. */
export type Fires = (file: CodeFile, site: Site, shadow: Shadow) => boolean;

/**
 * Gives the methods of a lineage that the pointcut may select in a subclass. Advice fires once a
 * call, so one that has it in an ancestor already is left out.
 */
export function unadvisedMethods(
  pointcut: Pointcut,
  fires: Fires,
): (lineage: Lineage) => readonly InheritedMethod[] {
  function declaredBy({ type, file }: Ancestor): InheritedMethod[] {
    const distinct = new Map(
      membersOf(type)
        .reverse()
        .map((method) => [keyOf(method), method]),
    );
    return [...distinct.values()].reverse().flatMap(({ node }) => {
      const site = file.siteOf(node);
      if (!site || (file.isWoven && fires(file, site, site.shadow))) return [];
      const { name, isStatic, isAsync, isGenerator, parameters } = site.shadow;
      const facts = file.isWoven
        ? site.shadow
        : { name, isStatic, isAsync, isGenerator, parameters };
      const inherited = { ...asInheritedBy(site, facts), className: type.name };
      return maySelect(pointcut, inherited) ? [{ facts, from: type.name }] : [];
    });
  }

  function passedOnBy(
    { type, file }: Ancestor,
    above: readonly InheritedMethod[],
  ): InheritedMethod[] {
    const inherited = withoutOverridden(above, type);
    const site = file.isWoven ? file.siteOf(type.node) : undefined;
    if (site?.is !== "class" || match(pointcut, anyMethodInheritedBy(site)) === false)
      return inherited;
    return inherited.filter(({ facts }) => !fires(file, site, asInheritedBy(site, facts)));
  }

  return alongLineage(methodsOfBuiltin, (parent, above) => [
    ...declaredBy(parent),
    ...passedOnBy(parent, above),
  ]);
}

export function anyMethodInheritedBy(site: Site): Shadow {
  return asInheritedBy(site, { name: "*", inherited: "unknown" });
}

function declares({ type }: Pick<Ancestor, "type">, name: string): boolean {
  return membersOf(type).some((member) => matchesName([name], member.name));
}

const searches = new Map<string, (lineage: Lineage) => boolean>();

function inherits(lineage: Lineage, name: string): boolean {
  const search = searches.get(name) ?? anyAncestor((ancestor) => declares(ancestor, name));
  searches.set(name, search);
  return search(lineage) || methodsOfBuiltin(lineage).some(({ facts }) => facts.name === name);
}

/**
 * Stand-ins for what the pointcut would select among the methods of an unknown parent, each named
 * by its pattern.
 */
export function unknownMethodsOf(
  site: Site & { is: "class" },
  pointcut: Pointcut,
  lineage: Lineage,
): Shadow[] {
  const any = anyMethodInheritedBy(site);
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
    (!hasWildcard(name) && (declares({ type: site.model }, name) || inherits(lineage, name)));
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
