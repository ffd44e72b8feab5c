/**
 * Rewrites a designator that matches nothing, with as few changes as it takes to match a given
 * place.
 */
import { nearest } from "../../nearest";
import { evaluate } from "../../pointcut/match";
import { hasWildcard, matchesModule, matchesName } from "../../pointcut/names";
import type { ModuleName, Shadow, Signature } from "../../pointcut/shadow";
import type {
  MemberPattern,
  MemberPointcut,
  Names,
  Pointcut,
  TypePattern,
} from "../../pointcut/tree";

export interface Repair {
  readonly pointcut: Pointcut;
  /** How far it is from what was written. */
  readonly cost: number;
  /** The changes that are more than a matter of spelling. */
  readonly reasons: readonly string[];
}

const COST = { detail: 1, spelling: 2, form: 3, place: 4 };
/** Beyond this a suggestion is another pointcut, not the same one mended. */
const MAX_COST = 6;

const isAnything = (names: Names): boolean => names.some((name) => /^[*?]+$/.test(name));

/**
 * The pattern that `written` could be a slip for, if it was to match `name`. Wildcards at its ends
 * are kept.
 */
function respelt(written: string, name: string): string | undefined {
  const [, before = "", middle = "", after = ""] = /^(\**)(.*?)(\**)$/.exec(written) ?? [];
  if (middle.length < (before || after ? 3 : 2) || hasWildcard(middle)) return undefined;
  const cut = (length: number): string[] =>
    before && after
      ? Array.from(name, (_, i) => name.slice(i, i + length))
      : [before ? name.slice(-length) : name.slice(0, length)];
  const [best] = nearest(
    middle,
    before || after
      ? [0, 1, -1].flatMap((more) => cut(middle.length + more))
      : [name, name.replace(/^#/, "")],
  );
  return best === undefined ? undefined : before + best + after;
}

class Mending {
  cost = 0;
  readonly reasons: string[] = [];

  change<T>(cost: number, value: T, reason?: string): T {
    this.cost += cost;
    if (reason) this.reasons.push(reason);
    return value;
  }

  /** Undefined if no name is close. */
  names(written: Names, name: string): Names | undefined {
    if (matchesName(written, name)) return written;
    const index = written.findIndex((pattern) => respelt(pattern, name) !== undefined);
    const better = index < 0 ? undefined : respelt(written[index]!, name)!;
    // Of several close names, the one that is a single edit away comes first.
    return better === undefined
      ? undefined
      : this.change(
          COST.spelling + (nearest(written[index]!, [better], 1).length > 0 ? 0 : 0.5),
          written.with(index, better),
        );
  }

  /**
   * `isNamed` says that the rest of the designator singles the place out, so that any module is
   * worth offering.
   */
  module(
    written: string | undefined,
    location: ModuleName | undefined,
    isNamed: boolean,
  ): string | undefined {
    if (written === undefined || (location && matchesModule(written, location))) return written;
    if (!location)
      return this.change(COST.place, undefined, "It is a global, which has no module.");
    const parts = location.module.split("/");
    const segments = written.split("/");
    const corrected = segments
      .map((segment, i) =>
        matchesName([segment], parts[i] ?? "")
          ? segment
          : (respelt(segment, parts[i] ?? "") ?? segment),
      )
      .join("/");
    const rebased = [
      ...parts.slice(1).map((_, i) => `${parts.slice(0, i + 1).join("/")}/${written}`),
      ...segments
        .slice(1)
        .map((_, i) => segments.slice(i + 1).join("/"))
        .filter((glob) => !glob.startsWith("*")),
    ];
    const close = [
      corrected,
      ...rebased,
      `${written}/**`,
      written.replace(/(?<!\*)\*$/, "**"),
    ].find((glob) => matchesModule(glob, location));
    if (close !== undefined)
      return this.change(
        COST.spelling,
        close,
        rebased.includes(close) ? 'Modules are named from "appDir".' : undefined,
      );
    return this.change(
      isNamed ? COST.place : Infinity,
      location.module,
      `It is in the module ${location.module}.`,
    );
  }

  result(pointcut: Pointcut): Repair[] {
    return this.cost > 0 && this.cost <= MAX_COST
      ? [{ pointcut, cost: this.cost, reasons: this.reasons }]
      : [];
  }
}

const WHAT = {
  execution: "function that is declared in scope",
  call: "built-in, global or imported function, whose calls can be advised",
  access: "field or accessor",
};

function mendOwner(
  mending: Mending,
  { owner, names }: MemberPattern,
  { className, name }: Signature,
  shadow: Shadow,
): MemberPattern["owner"] {
  const isSingledOut = !isAnything(names) && matchesName(names, name);
  if (className === undefined)
    return (
      owner &&
      mending.change(
        isSingledOut ? COST.place : Infinity,
        undefined,
        `${name} is a function, not a method.`,
      )
    );
  const operator = shadow.kind === "call" ? "." : shadow.isStatic ? "::" : "->";
  if (!owner)
    return mending.change(
      isAnything(names) ? Infinity : COST.form,
      { names: [className], subtypes: false, operator },
      `${name} is a method, not a function.`,
    );
  return {
    ...owner,
    names:
      mending.names(owner.names, className) ??
      mending.change(
        isSingledOut ? COST.place : Infinity,
        [className],
        `${name} belongs to ${className}.`,
      ),
    operator:
      owner.operator === "." || operator === "." || owner.operator === operator
        ? owner.operator
        : mending.change(
            COST.detail,
            operator,
            `${name} is ${shadow.isStatic ? 'static, which is written "::"' : 'not static, which is written "->"'}.`,
          ),
  };
}

function mendMember(
  { type: written, member }: MemberPointcut,
  signature: Signature,
  shadow: Shadow,
): Repair[] {
  const mending = new Mending();
  const names = mending.names(member.names, signature.name);
  if (!names || shadow.kind === "initialization" || shadow.kind === "staticinitialization")
    return [];
  const family = shadow.kind === "get" || shadow.kind === "set" ? "access" : shadow.kind;
  const isSameKind = written === shadow.kind || written === family;
  const isNamed = !isAnything(names) || !isAnything(member.owner?.names ?? ["*"]);
  const type = isSameKind
    ? written
    : mending.change(
        isNamed || member.module ? COST.form : Infinity,
        family,
        `${signature.name} is a ${WHAT[family]}.`,
      );
  const owner = mendOwner(mending, member, signature, shadow);
  const location =
    shadow.kind !== "call"
      ? shadow.location
      : signature.module === undefined
        ? undefined
        : { module: signature.module };
  const module = mending.module(member.module, location, isNamed);

  const bare: MemberPattern = {
    modifiers: [],
    module,
    owner: owner && type === "call" ? { ...owner, subtypes: false } : owner,
    names,
  };
  const fits = (more: Partial<MemberPattern>): boolean =>
    evaluate({ type, member: { ...bare, ...more } }, shadow) !== false;
  const modifiers = member.modifiers.flatMap((group) => {
    if (fits({ modifiers: [group] })) return [group];
    const isVisibility = group.some((modifier) => modifier !== "async" && modifier !== "final");
    const actual = shadow.visibility ?? "public";
    return mending.change(
      COST.detail,
      isVisibility ? [[actual]] : [],
      `${signature.name} is ${isVisibility ? `${actual}, ` : ""}not ${group.join(" or ")}.`,
    );
  });
  const returns =
    member.returns === undefined || fits({ returns: member.returns })
      ? member.returns
      : mending.change(
          COST.detail,
          shadow.returns,
          `${signature.name} declares ${shadow.returns === undefined ? "no return type" : `the return type ${shadow.returns}`}.`,
        );
  return mending.result({ type, member: { ...bare, modifiers, returns } });
}

function mendType(
  type: "initialization" | "staticinitialization" | "within",
  pattern: TypePattern,
  name: string,
  location: ModuleName | undefined,
): Repair[] {
  const mending = new Mending();
  const names = mending.names(pattern.names, name);
  return names
    ? mending.result({
        type,
        pattern: {
          ...pattern,
          names,
          module: mending.module(pattern.module, location, !isAnything(names)),
        },
      })
    : [];
}

function mendAnnotation(
  { type: written, names: wanted }: Pointcut & { names: Names },
  { kind, annotations = [] }: Shadow,
): Repair[] {
  const [type, where] =
    kind === "execution"
      ? (["@execution", "methods"] as const)
      : kind === "staticinitialization"
        ? (["@within", "classes"] as const)
        : (["@access", "fields"] as const);
  return annotations.flatMap(({ name }) => {
    const mending = new Mending();
    const names = mending.names(wanted, name);
    return names
      ? mending.result({
          type:
            type === written ? type : mending.change(COST.form, type, `@${name} is on ${where}.`),
          names,
        })
      : [];
  });
}

/** The ways to make `designator` match at `shadow`. */
export function repairsAt(designator: Pointcut, shadow: Shadow): Repair[] {
  if ("member" in designator) {
    const signatures = [
      { module: shadow.from, className: shadow.className, name: shadow.name },
      ...(shadow.aliases ?? []),
    ];
    // `Base+` may be misspelt where Base itself does not declare the member.
    const { member } = designator;
    const mending = new Mending();
    const parent = shadow.types?.[0]?.parent;
    const base =
      member.owner?.subtypes && parent && matchesName(member.names, shadow.name)
        ? mending.names(member.owner.names, parent)
        : undefined;
    return [
      ...signatures.flatMap((signature) => mendMember(designator, signature, shadow)),
      ...(base
        ? mending.result({
            ...designator,
            member: { ...member, owner: { ...member.owner!, names: base } },
          })
        : []),
    ];
  }
  if ("names" in designator) return mendAnnotation(designator, shadow);
  if (!("pattern" in designator)) return [];
  const { type, pattern } = designator;
  const [declared] = shadow.types ?? [];
  if (shadow.kind === "initialization")
    return mendType(
      type,
      pattern,
      shadow.name,
      shadow.from === undefined ? undefined : { module: shadow.from },
    );
  const names = declared
    ? [
        declared.name,
        ...(pattern.subtypes ? [declared.parent ?? "", ...(declared.implements ?? [])] : []),
      ]
    : [];
  return names.flatMap((name) => mendType(type, pattern, name, shadow.location));
}

/** The ways to make a `within` match the module `location`. */
export function repairsFor(designator: Pointcut, location: ModuleName): Repair[] {
  const mending = new Mending();
  if (designator.type === "withinModule")
    return mending.result({
      ...designator,
      module: mending.module(designator.module, location, false)!,
    });
  if (designator.type !== "within" || designator.pattern.module !== undefined) return [];
  const name = designator.pattern.names[0]!;
  const parts = location.module.split("/");
  const index = parts.indexOf(name);
  const module = parts.slice(0, index + 1).join("/") + (index < parts.length - 1 ? "/**" : "");
  return index < 0
    ? []
    : mending.result(
        mending.change(
          COST.form,
          { type: "withinModule", module },
          `${name} is a ${module.endsWith("*") ? "folder" : "module"}, not a class.`,
        ),
      );
}
