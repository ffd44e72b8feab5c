/**
 * A member that callers cannot tell from a method, and that a wildcard passes by. Each is described
 * as the plain method that it looks like: if a pointcut would select that, it was meant to select
 * this.
 */
import type * as t from "@babel/types";
import { match } from "../pointcut/match";
import { printPointcut } from "../pointcut/print";
import { describeShadow, type Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import { pathOf } from "../source/syntax";
import { exportedValues } from "./exported-values";
import type { Finding } from "./finding";
import {
  executionsIn,
  selectorsOf,
  withLabelled,
  type FunctionSite,
  type Subject,
} from "./subject";

interface LookAlike {
  readonly shadow: Shadow;
  /** What it is instead, to follow "it". */
  readonly because: string;
  /** How a pointcut can name it. */
  readonly reachedAs: Shadow;
  /** What takes in all its like, if it is joined to the pointcut by `&&`. */
  readonly kindred?: string;
}

const isName = (pattern: string): boolean => /[^*?]/.test(pattern);

/** One that takes any class, as `*->*` does, promises nothing about a certain one. */
export function namesOwner(pointcut: Pointcut): boolean {
  return selectorsOf(pointcut).some((node) => {
    if (node.type === "execution") return node.member.owner?.names.some(isName);
    return node.type === "@within" || (node.type === "within" && node.pattern.names.some(isName));
  });
}

function namesModule(pointcut: Pointcut): boolean {
  return selectorsOf(pointcut).some(
    (node) =>
      node.type === "withinModule" ||
      (node.type === "execution" && node.member.module !== undefined),
  );
}

/** `execution(Shop->buy(*))` */
export function pointcutFor(shadow: Shadow): string {
  return `${describeShadow(shadow).slice(0, -1)}(*))`;
}

/** A function that is declared in the plain way, with the same modifiers. */
export function plain(shadow: Shadow, name: string, className: string | undefined): Shadow {
  const { kind, location, line, visibility, isStatic, isAsync, annotations, returns } = shadow;
  const isOwn = className === undefined || shadow.types?.[0]?.name === className;
  const types = isOwn ? shadow.types : [{ name: className }];
  const facts = { kind, location, line, visibility, isStatic, isAsync, annotations, returns };
  return { ...facts, name, className, types };
}

/** The namespace that exports each function, by the statement or the value that declares it. */
function namespacesIn(
  statements: readonly t.Node[],
  found: Map<t.Node, string>,
  name?: string,
): void {
  for (const statement of statements) {
    const isExported = statement.type === "ExportNamedDeclaration";
    const node = (isExported && statement.declaration) || statement;
    if (node.type === "TSModuleDeclaration" && node.body) {
      const inner = node.body.type === "TSModuleBlock" ? node.body.body : [node.body];
      namespacesIn(inner, found, pathOf(node.id)?.at(-1));
    } else if (isExported && name !== undefined) {
      const values = node.type === "VariableDeclaration" ? node.declarations : [{ init: node }];
      for (const { init } of values) if (init) found.set(init, name);
    }
  }
}

/** These take a function and give something else. So do most methods, such as `items.map`. */
const NOT_A_WRAPPER =
  /^(?:set(?:Timeout|Interval|Immediate)|computed|effect|(?:create|define|make|use)[A-Z].*)$/;

function isWrapper({ callee }: t.CallExpression | t.OptionalCallExpression): boolean {
  if (callee.type === "CallExpression") return isWrapper(callee);
  const path = pathOf(callee) ?? [];
  const isHelper = path.length === 1 || (path.length === 2 && /^(?:this|_)$/.test(path[0] ?? ""));
  return isHelper && !NOT_A_WRAPPER.test(path.at(-1) ?? "");
}

function lookAlikesOf(
  { model: fn, shadow }: FunctionSite,
  namespace: string | undefined,
  exported: ReadonlySet<t.Node>,
): LookAlike[] {
  const { name, owner, wrapper } = fn;
  const own = plain(shadow, name, owner?.name);
  const found: LookAlike[] = [];
  for (const alias of fn.aliases) {
    if (!alias.exact || alias.className === undefined || alias.name === "constructor") continue;
    const listed = plain(shadow, alias.name, alias.className);
    found.push({ shadow: listed, because: "is declared elsewhere", reachedAs: listed });
  }
  const [given] = fn.reach?.names ?? [];
  const isOffered = given?.className !== undefined || (wrapper && exported.has(wrapper));
  if (given && isOffered && (!wrapper || isWrapper(wrapper))) {
    const { isStatic = shadow.isStatic } = given;
    const member = { ...plain(shadow, given.name, given.className), isStatic };
    const because = wrapper ? "is wrapped in a call" : "belongs to an object that is returned";
    const kindred = wrapper ? "passedTo(*(*))" : "returnedBy(*(*))";
    found.push({ shadow: member, because, reachedAs: member, kindred });
  }
  if (owner && !owner.node && fn.isStatic) {
    const because = `counts as static, as ${owner.name} starts with a capital`;
    found.push({ shadow: { ...own, isStatic: false }, because, reachedAs: own });
  }
  if (namespace !== undefined) {
    const member = plain(shadow, name, namespace);
    const because = "is a function in a namespace";
    found.push({ shadow: member, because, reachedAs: own });
    found.push({ shadow: { ...member, isStatic: true }, because, reachedAs: own });
  }
  return found;
}

export function passedBy(subject: Subject): Finding[] {
  const { model, plan } = subject;
  const advised = plan.advice?.pointcuts ?? [];
  const ofOwners = advised.filter(namesOwner);
  const ofModules = advised.filter(namesModule);
  if (ofOwners.length + ofModules.length === 0) return [];
  const namespaces = new Map<t.Node, string>();
  namespacesIn(model.ast.program.body, namespaces);
  const exported = exportedValues(model.ast.program);

  return executionsIn(withLabelled(subject)).flatMap((site) => {
    const lookAlikes = lookAlikesOf(site, namespaces.get(site.model.node), exported);
    return lookAlikes.flatMap(({ shadow, because, reachedAs, kindred }): Finding[] => {
      const pointcut = (shadow.className === undefined ? ofModules : ofOwners).find(
        (one) => match(one, shadow) === true && match(one, site.shadow) === false,
      );
      if (!pointcut) return [];
      const text = printPointcut(pointcut);
      const forAll = kindred ? `, or for all its like: || ((${text}) && ${kindred})` : "";
      const member = [shadow.className, shadow.name].filter(Boolean).join(".");
      return [
        {
          code: "passed-by",
          file: model.source.file,
          line: shadow.line,
          message: `${text} passes by ${member}, which ${because}`,
          remedy: `To take it in, add: || ${pointcutFor(reachedAs)}${forAll}`,
        },
      ];
    });
  });
}
