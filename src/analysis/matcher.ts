/**
 * Finds a pointcut's join points in the whole codebase, and answers from other files what the
 * weaver leaves to run time.
 */
import { WeftError } from "../errors";
import { kindsOf, selectsImports } from "../pointcut/kinds";
import { evaluate, holdsAsWritten, match } from "../pointcut/match";
import { mayMatch } from "../pointcut/may-match";
import { printPointcut } from "../pointcut/print";
import { reduce, type Residue } from "../pointcut/residue";
import type { JoinPointKind, Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import { importShadowsOf } from "../source/imports";
import type { Site } from "../source/shadows";
import { ClassQuestions, type ClassSite } from "./class-questions";
import type { Codebase, CodeFile } from "./codebase";
import { conditionOf, dependsOnUnknownClass } from "./conditions";
import type { Declared } from "./declared";
import {
  anyMethodInheritedBy,
  asInheritedBy,
  unadvisedMethods,
  unknownMethodsOf,
  withoutOverridden,
  type InheritedMethod,
} from "./inherited";
import { lineageOf, type Lineage } from "./lineage";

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

function importsIn(file: CodeFile, pointcut: Pointcut): Shadow[] {
  const model = selectsImports(pointcut) ? file.model() : undefined;
  return !model || model instanceof WeftError ? [] : importShadowsOf(model);
}

function asWritten(pointcut: Pointcut, file: CodeFile, shadows: readonly Shadow[]): Match[] {
  return shadows
    .filter((shadow) => holdsAsWritten(match(pointcut, shadow), shadow))
    .map((shadow) => ({ shadow, file, isGuess: false }));
}

export class Matcher {
  /** Why files that could have matched were not searched. */
  readonly failures = new Set<WeftError>();
  private readonly flows = new Map<string, boolean>();
  private readonly declared = new WeakMap<Pointcut, ReadonlySet<string>>();
  private readonly unadvised = new WeakMap<
    Pointcut,
    (lineage: Lineage) => readonly InheritedMethod[]
  >();
  private readonly classes: ClassQuestions;

  constructor(readonly codebase: Codebase) {
    this.classes = new ClassQuestions(codebase);
  }

  /** In the order of files and lines. */
  joinPoints(pointcut: Pointcut, files = this.codebase.files): Match[] {
    const kinds = kindsOf(pointcut);
    return this.search(pointcut, files, (file) => {
      const declared = file.sites(kinds).flatMap((site) => {
        const found = this.found(file, site, site.shadow, match(pointcut, site.shadow));
        return found.map((entry) => ({ ...entry, shadow: this.asRun(file, site) }));
      });
      const classes = kinds.includes("execution") ? file.sites(["staticinitialization"]) : [];
      const inherited = classes.flatMap((site) =>
        this.inherited(pointcut, file, site as ClassSite),
      );
      return [...declared, ...inherited, ...asWritten(pointcut, file, importsIn(file, pointcut))];
    });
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
    return this.search(pointcut, files, (file) => {
      const shadows = file.sites(kindsOf(pointcut)).map(({ shadow }) => shadow);
      return asWritten(pointcut, file, [...shadows, ...importsIn(file, pointcut)]);
    });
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

  private found(
    file: CodeFile,
    site: Site,
    shadow: Shadow,
    residue: Residue,
    inheritedFrom?: string,
  ): Match[] {
    const left = this.settle(file, site, residue);
    if (left === false) return [];
    const isGuess = dependsOnUnknownClass(left);
    return [{ shadow, file, inheritedFrom, condition: conditionOf(left), isGuess }];
  }

  /** A `new` is named after the constructor that it reaches, whatever that is called there. */
  private asRun(file: CodeFile, site: Site): Shadow {
    if (site.is !== "new") return site.shadow;
    const { parent, builtin } = this.classes.lineageOfNew(file, site);
    const name = parent?.type.name ?? builtin?.name ?? (site.shadow.name || "?");
    return { ...site.shadow, name, className: name };
  }

  private settle(file: CodeFile, site: Site, residue: Residue): Residue {
    return reduce(residue, (question) => {
      switch (question.type) {
        case "subtype": {
          const type = site.types[site.shadow.types?.indexOf(question.of) ?? -1];
          return (type && this.classes.descends({ type, file }, question.pattern)) ?? question;
        }
        case "constructs":
          return this.classes.constructs(file, site, question) ?? question;
        case "gaveFunction":
        case "inherits":
          return question;
        default:
          return this.mayFlow(question.pointcut) && question;
      }
    });
  }

  /** Nothing runs under a pointcut that has no join point. */
  private mayFlow(pointcut: Pointcut): boolean {
    const key = printPointcut(pointcut);
    const mayFlow = this.flows.get(key) ?? this.joinPoints(pointcut).length > 0;
    this.flows.set(key, mayFlow);
    return mayFlow;
  }

  private inherited(pointcut: Pointcut, file: CodeFile, site: ClassSite): Match[] {
    const forAny = site.model.superClass ? match(pointcut, anyMethodInheritedBy(site)) : false;
    if (forAny === false) return [];
    const lineage = lineageOf(this.codebase, { type: site.model, file });
    const methods = withoutOverridden(this.unadvisedIn(lineage, pointcut), site.model);
    const known = methods.flatMap(({ facts, from }) => {
      const shadow = asInheritedBy(site, facts);
      return this.found(file, site, shadow, match(pointcut, shadow), from);
    });
    if (lineage.unknown === undefined) return known;

    const isAdvisedInBase = ({ name }: Shadow): boolean =>
      this.needsUnknownBase(file, site, forAny) && this.namesDeclared(pointcut).has(name);
    const ifInherited: Residue = { type: "all", operands: [forAny, { type: "inherits" }] };
    const guessed = unknownMethodsOf(site, pointcut, lineage)
      .filter((shadow) => !isAdvisedInBase(shadow))
      .flatMap((shadow) => this.found(file, site, shadow, ifInherited));
    return [...known, ...guessed];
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
    let names = this.declared.get(pointcut);
    if (!names) {
      const certain = this.places(pointcut, ["execution"]).filter(({ isGuess }) => !isGuess);
      this.declared.set(pointcut, (names = new Set(certain.map(({ shadow }) => shadow.name))));
    }
    return names;
  }

  private unadvisedIn(lineage: Lineage, pointcut: Pointcut): readonly InheritedMethod[] {
    const fires = (file: CodeFile, site: Site, shadow: Shadow): boolean =>
      this.found(file, site, shadow, match(pointcut, shadow)).some(({ isGuess }) => !isGuess);
    const find = this.unadvised.get(pointcut) ?? unadvisedMethods(pointcut, fires);
    this.unadvised.set(pointcut, find);
    return find(lineage);
  }
}
