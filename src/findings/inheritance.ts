/**
 * Advice that is lost between a class and its parent. The weaver knows the parents in one file, and
 * `weft check` those in the whole project.
 */
import type * as t from "@babel/types";
import type { Plan } from "../pointcut/declarations";
import { evaluate, match } from "../pointcut/match";
import { printPointcut } from "../pointcut/print";
import { describeShadow, type Shadow } from "../pointcut/shadow";
import { nodesOf, type Pointcut } from "../pointcut/tree";
import type { FunctionModel } from "../source/model";
import type { Site } from "../source/shadows";
import { pathOf } from "../source/syntax";
import { walk } from "../source/walk";
import { isDocumentationTag } from "../pointcut/tag-spelling";
import type { Finding } from "./finding";
import { selectsBy } from "./marks";
import { namesOwner, pointcutFor } from "./passed-by";
import { executionsIn, type FunctionSite, type Subject } from "./subject";

export interface ClassWithMethods {
  readonly site: Site & { readonly is: "class" };
  /** Those that a subclass can inherit. */
  readonly methods: readonly FunctionSite[];
}

type Methods = ReadonlyMap<string, FunctionSite>;

const MOST_NAMED = 3;

const keyOf = ({ shadow }: FunctionSite): string => (shadow.isStatic ? "::" : "->") + shadow.name;

export function classesAmong(sites: readonly Site[]): ClassWithMethods[] {
  const executions = new Map(executionsIn(sites).map((site) => [site.model, site]));
  return sites.flatMap((site) => {
    if (site.is !== "class") return [];
    const methods = site.model.methods
      .filter(({ role, name }) => role === "method" && !/^[#[]/.test(name))
      .flatMap((method) => executions.get(method) ?? []);
    return [{ site, methods }];
  });
}

function callsSuper({ node, name }: FunctionModel): boolean {
  let found = false;
  walk(node, (child: t.Node) => {
    if (child.type !== "MemberExpression" || child.object.type !== "Super") return;
    found ||= pathOf(child.property)?.[0] === name;
  });
  return found;
}

function droppedTag(method: FunctionSite, parent: FunctionSite, plan: Plan): Finding[] {
  const { shadow } = method;
  const isLost = (tag: string): boolean =>
    !isDocumentationTag(tag) &&
    !method.model.annotations.some(({ name }) => name === tag) &&
    (plan.advice?.pointcuts ?? []).some(
      (pointcut) =>
        selectsBy(pointcut, tag) &&
        match(pointcut, parent.shadow) !== false &&
        match(pointcut, shadow) === false,
    );
  const lost = parent.model.annotations.find(({ name }) => isLost(name));
  if (!lost || callsSuper(method.model)) return [];
  return [
    {
      code: "dropped-tag",
      file: shadow.location.file,
      line: shadow.line,
      message:
        `${describeShadow(shadow)} overrides a method of ${parent.shadow.className} that has ` +
        `@${lost.name}, and so runs without that advice`,
      remedy: `Repeat @${lost.name} here.`,
    },
  ];
}

/** The method as it would be if the class declared it. */
function asDeclaredBy({ site }: ClassWithMethods, method: Shadow): Shadow {
  const { name, location, line, types } = site.shadow;
  return { ...method, className: name, location, line, types, aliases: undefined };
}

/** Whether the pointcut takes some of the class's own methods, whatever they are called. */
function isAbout(pointcut: Pointcut, type: ClassWithMethods): boolean {
  const any: Shadow = { ...type.site.shadow, kind: "execution", inherited: "unknown" };
  return evaluate(pointcut, any) !== false;
}

function passedByIn(type: ClassWithMethods, inherited: Methods, pointcut: Pointcut): Finding[] {
  const overridden = new Set(type.methods.map(keyOf));
  const missed = [...inherited.values()].filter((method) => {
    const own = asDeclaredBy(type, method.shadow);
    return (
      !overridden.has(keyOf(method)) &&
      match(pointcut, own) === true &&
      match(pointcut, method.shadow) === false &&
      match(pointcut, { ...own, inherited: "known" }) === false
    );
  });
  if (missed.length === 0) return [];
  const { name, location, line } = type.site.shadow;
  const text = printPointcut(pointcut);
  const named = missed.slice(0, MOST_NAMED).map(({ shadow }) => shadow);
  const isAll = named.length === missed.length;
  const names = named.map((method) => method.name).join(", ") + (isAll ? "" : " and more");
  const addition = isAll
    ? named.map((method) => pointcutFor(asDeclaredBy(type, method))).join(" || ")
    : `((${text}) && matchInherited())`;
  return [
    {
      code: "passed-by",
      file: location.file,
      line,
      message: `${text} passes by what ${name} inherits: ${names}`,
      remedy: `To take that in, add: || ${addition}`,
    },
  ];
}

/** Each class is visited once, with the methods of its ancestors at hand. */
export function lostInInheritance(
  classes: readonly ClassWithMethods[],
  parentOf: (type: ClassWithMethods) => ClassWithMethods | undefined,
  plan: Plan,
): Finding[] {
  const children = new Map<ClassWithMethods | undefined, ClassWithMethods[]>();
  for (const type of classes) {
    const parent = parentOf(type);
    const siblings = children.get(parent) ?? [];
    children.set(parent, siblings);
    siblings.push(type);
  }
  const wildcards = (plan.advice?.pointcuts ?? []).filter(
    (one) => namesOwner(one) && nodesOf(one).every(({ type }) => type !== "matchInherited"),
  );
  const findings: Finding[] = [];
  const inherited = new Map<string, FunctionSite>();

  function visit(type: ClassWithMethods, parent?: ClassWithMethods): void {
    for (const pointcut of wildcards) {
      // What a parent that the pointcut is about inherits has been reported there.
      if (parent && isAbout(pointcut, type) && !isAbout(pointcut, parent))
        findings.push(...passedByIn(type, inherited, pointcut));
    }
    const hidden = type.methods.map((method) => [method, inherited.get(keyOf(method))] as const);
    for (const [method, above] of hidden) {
      if (above) findings.push(...droppedTag(method, above, plan));
      inherited.set(keyOf(method), method);
    }
    for (const child of children.get(type) ?? []) visit(child, type);
    for (const [method, above] of hidden) {
      if (above) inherited.set(keyOf(method), above);
      else inherited.delete(keyOf(method));
    }
  }

  for (const root of children.get(undefined) ?? []) visit(root);
  return findings;
}

/** A name that two classes of the file have is left to `weft check`. */
export function lostWithinFile({ sites, plan }: Subject): Finding[] {
  const classes = classesAmong(sites);
  const byName = new Map<string, ClassWithMethods | undefined>();
  for (const type of classes) {
    const { name } = type.site.model;
    byName.set(name, byName.has(name) ? undefined : type);
  }
  const parentOf = ({ site }: ClassWithMethods): ClassWithMethods | undefined => {
    const { superClass } = site.model;
    return superClass?.type === "Identifier" ? byName.get(superClass.name) : undefined;
  };
  return lostInInheritance(classes, parentOf, plan);
}
