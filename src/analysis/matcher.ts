/**
 * Finds a pointcut's join points in the whole codebase, and answers from other files what the
 * weaver leaves to run time.
 */
import type * as t from "@babel/types";
import { WeftError } from "../errors";
import { kindsOf } from "../pointcut/kinds";
import { evaluate, holdsAsWritten, match, namesType } from "../pointcut/match";
import { mayMatch } from "../pointcut/may-match";
import { printPointcut } from "../pointcut/print";
import { reduce, type Question, type Residue } from "../pointcut/residue";
import type { JoinPointKind, Shadow } from "../pointcut/shadow";
import type { Pointcut, TypePattern } from "../pointcut/tree";
import type { CallModel } from "../source/model";
import type { Site } from "../source/shadows";
import { constructs } from "../runtime/ancestry";
import type { Codebase, CodeFile } from "./codebase";
import { conditionOf, dependsOnUnknownClass } from "./conditions";
import type { Declared } from "./declared";
import {
  asInheritedBy,
  inheritedMethodsOf,
  unknownMethodsOf,
  type InheritedMethod,
} from "./inherited";
import { introductionsOf, type Introduction } from "./introductions";
import { includes, isNamedBy, lineageOf, lineageOfNew, type Ancestor } from "./lineage";

export interface Match {
  readonly shadow: Shadow;
  readonly file: CodeFile;
  /** For an inherited method, the class that declares it. */
  readonly inheritedFrom?: string;
  /** What has to hold at run time, in words. */
  readonly condition?: string;
  /**
   * It may be no join point at all: it rests on a parent or a constructor that the source does not
   * tell.
   */
  readonly isGuess: boolean;
}

type ClassSite = Site & { is: "class" };

function classSiteOf({ type, file }: Ancestor): ClassSite | undefined {
  return file
    .sites(["staticinitialization"])
    .find((site): site is ClassSite => site.is === "class" && site.model.node === type.node);
}

export class Matcher {
  /** Why files that could have matched were not searched. */
  readonly failures = new Set<WeftError>();
  private readonly flows = new Map<string, boolean>();
  private readonly declared = new WeakMap<Pointcut, ReadonlySet<string>>();
  private readonly introductions: readonly Introduction[];

  constructor(readonly codebase: Codebase) {
    this.introductions = introductionsOf(codebase);
  }

  /** In the order of files and lines. */
  joinPoints(pointcut: Pointcut, files = this.codebase.files): Match[] {
    const kinds = kindsOf(pointcut);
    return this.search(pointcut, files, (file) => [
      ...file
        .sites(kinds)
        .flatMap((site) =>
          this.found(file, site, this.asRun(file, site), match(pointcut, site.shadow)),
        ),
      ...(kinds.includes("execution")
        ? file
            .sites(["staticinitialization"])
            .flatMap((site) => this.inherited(pointcut, file, site as ClassSite))
        : []),
    ]);
  }

  /** The places of these kinds where an expression holds, whichever kinds it names itself. */
  places(
    pointcut: Pointcut,
    kinds: readonly JoinPointKind[],
    files = this.codebase.files,
  ): Match[] {
    return this.search(pointcut, files, (file) =>
      file
        .sites(kinds)
        .flatMap((site) => this.found(file, site, site.shadow, evaluate(pointcut, site.shadow))),
    );
  }

  /** What a declaration applies to, or would with another pointcut. */
  targets(
    { kind, pointcut }: Pick<Declared, "kind" | "pointcut">,
    files = this.codebase.files,
  ): Match[] {
    if (kind === "parents") return this.places(pointcut, ["staticinitialization"], files);
    if (kind !== "error" && kind !== "warning") return this.joinPoints(pointcut, files);
    // The weaver checks these against one file at a time.
    return this.search(pointcut, files, (file) =>
      file
        .sites(kindsOf(pointcut))
        .filter(({ shadow }) => holdsAsWritten(match(pointcut, shadow), shadow))
        .map(({ shadow }) => ({ shadow, file, isGuess: false })),
    );
  }

  private search(
    pointcut: Pointcut,
    files: readonly CodeFile[],
    find: (file: CodeFile) => Match[],
  ): Match[] {
    return files.flatMap((file) => {
      const source = file.source();
      if (!(source instanceof WeftError) && !mayMatch(pointcut, file.location, source.text))
        return [];
      const model = file.model();
      if (!(model instanceof WeftError))
        return find(file).sort((a, b) => a.shadow.line - b.shadow.line);
      if (file.isWoven) this.failures.add(model);
      return [];
    });
  }

  /** `shadow` is a function where it costs something to work out. */
  private found(
    file: CodeFile,
    site: Site,
    shadow: Shadow | (() => Shadow),
    residue: Residue,
    inheritedFrom?: string,
  ): Match[] {
    const left = this.settle(file, site, residue);
    if (left === false) return [];
    return [
      {
        shadow: typeof shadow === "function" ? shadow() : shadow,
        file,
        inheritedFrom,
        condition: conditionOf(left),
        isGuess: dependsOnUnknownClass(left),
      },
    ];
  }

  /** A `new` is named after the constructor that it reaches, whatever that is called there. */
  private asRun(file: CodeFile, { is, model, shadow }: Site): Shadow | (() => Shadow) {
    return is !== "new"
      ? shadow
      : () => {
          const { ancestors, builtin } = lineageOfNew(
            this.codebase,
            file,
            model.node as t.NewExpression,
          );
          const name = ancestors[0]?.type.name ?? builtin?.name ?? (shadow.name || "?");
          return { ...shadow, name, className: name };
        };
  }

  private settle(file: CodeFile, site: Site, residue: Residue): Residue {
    return reduce(residue, (question) => {
      switch (question.type) {
        case "subtype":
          return (
            this.descends(
              { type: site.types[site.shadow.types!.indexOf(question.of)]!, file },
              question.pattern,
            ) ?? question
          );
        case "constructs":
          return this.constructs(file, site, question) ?? question;
        case "gaveFunction":
        case "inherits":
          return question;
        default:
          return this.mayFlow(question.pointcut) && question;
      }
    });
  }

  /** Undefined when only the running program knows. */
  private descends(child: Ancestor, pattern: TypePattern): boolean | undefined {
    const lineage = lineageOf(this.codebase, child);
    if (
      includes(lineage, pattern) ||
      [child, ...lineage.ancestors].some((type) => this.isIntroduced(type, pattern))
    )
      return true;
    return lineage.unknown === undefined ? false : undefined;
  }

  private isIntroduced(type: Ancestor, pattern: TypePattern): boolean {
    return (
      type.file.isWoven &&
      this.introductions.some(({ pointcut, names }) => {
        const site = names.some((name) =>
          namesType({ ...pattern, module: undefined }, { name }, undefined),
        )
          ? classSiteOf(type)
          : undefined;
        return (
          site !== undefined &&
          reduce(
            evaluate(pointcut, site.shadow),
            (question) =>
              question.type === "subtype" &&
              includes(lineageOf(this.codebase, type), question.pattern),
          ) === true
        );
      })
    );
  }

  private constructs(
    file: CodeFile,
    { model, shadow }: Site,
    question: Question & { type: "constructs" },
  ): boolean | undefined {
    const { pattern } = question;
    const {
      ancestors: [type],
      builtin,
    } = lineageOfNew(this.codebase, file, (model as CallModel).node as t.NewExpression);
    if (type) return isNamedBy(pattern, type) || (pattern.subtypes && this.descends(type, pattern));
    if (builtin) return constructs(builtin, pattern);
    return holdsAsWritten(question, shadow) || undefined;
  }

  /** Nothing runs under a pointcut that has no join point. */
  private mayFlow(pointcut: Pointcut): boolean {
    const key = printPointcut(pointcut);
    if (!this.flows.has(key)) this.flows.set(key, this.joinPoints(pointcut).length > 0);
    return this.flows.get(key)!;
  }

  private inherited(pointcut: Pointcut, file: CodeFile, site: ClassSite): Match[] {
    const forAny = site.model.superClass
      ? match(pointcut, asInheritedBy(site, { name: "*", inherited: "unknown" }))
      : false;
    if (forAny === false) return [];
    const lineage = lineageOf(this.codebase, { type: site.model, file });
    const methods = inheritedMethodsOf(site, lineage);
    return [
      ...methods.flatMap((method) =>
        this.found(file, site, method.shadow, match(pointcut, method.shadow), method.from).filter(
          () => !this.firesBelow(pointcut, method),
        ),
      ),
      ...(lineage.unknown === undefined ? [] : unknownMethodsOf(site, pointcut, methods))
        .filter(
          ({ name }) =>
            !this.needsUnknownBase(file, site, forAny) || !this.namesDeclared(pointcut).has(name),
        )
        .flatMap((shadow) =>
          this.found(file, site, shadow, { type: "all", operands: [forAny, { type: "inherits" }] }),
        ),
    ];
  }

  private needsUnknownBase(file: CodeFile, site: Site, residue: Residue): boolean {
    return (
      reduce(
        this.settle(file, site, residue),
        (question) => question.type !== "subtype" && question,
      ) === false
    );
  }

  /**
   * The methods that match where they are declared. A class that turns out to extend that `Base+`
   * has the advice from there.
   */
  private namesDeclared(pointcut: Pointcut): ReadonlySet<string> {
    if (!this.declared.has(pointcut))
      this.declared.set(
        pointcut,
        new Set(
          this.places(pointcut, ["execution"])
            .filter(({ isGuess }) => !isGuess)
            .map(({ shadow }) => shadow.name),
        ),
      );
    return this.declared.get(pointcut)!;
  }

  /** Advice fires once a call, so a subclass leaves it to an ancestor that has it already. */
  private firesBelow(
    pointcut: Pointcut,
    { shadow, through, declaration }: InheritedMethod,
  ): boolean {
    return through.some((ancestor, i) => {
      if (!ancestor.file.isWoven) return false;
      const isOwner = declaration !== undefined && i === through.length - 1;
      const site = isOwner ? declaration : classSiteOf(ancestor);
      if (!site) return false;
      const there = isOwner ? site.shadow : asInheritedBy(site, shadow);
      return this.found(ancestor.file, site, there, match(pointcut, there)).some(
        ({ isGuess }) => !isGuess,
      );
    });
  }
}
