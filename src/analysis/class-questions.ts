/**
 * Answers, from the whole codebase, the questions about classes that one file leaves open. An
 * answer is undefined when only the running program knows.
 */
import type * as t from "@babel/types";
import { evaluate, holdsAsWritten, namesType } from "../pointcut/match";
import { holds, type Question } from "../pointcut/residue";
import type { TypePattern } from "../pointcut/tree";
import { constructs } from "../runtime/ancestry";
import type { CallModel } from "../source/model";
import type { Site } from "../source/shadows";
import type { Codebase, CodeFile } from "./codebase";
import { introductionsOf, type Introduction } from "./introductions";
import {
  anyAncestor,
  includes,
  isNamedBy,
  lineageOf,
  lineageOfNew,
  type Ancestor,
  type Lineage,
} from "./lineage";

export type ClassSite = Site & { is: "class" };

export class ClassQuestions {
  private readonly introductions: readonly Introduction[];
  /** By pattern: whether an ancestor has been given such a mixin. */
  private readonly searches = new Map<string, (lineage: Lineage) => boolean>();

  constructor(private readonly codebase: Codebase) {
    this.introductions = introductionsOf(codebase);
  }

  descends(child: Ancestor, pattern: TypePattern): boolean | undefined {
    const lineage = lineageOf(this.codebase, child);
    if (includes(lineage, pattern)) return true;
    if (this.isIntroduced(child, pattern) || this.inheritsMixin(lineage, pattern)) return true;
    return lineage.unknown === undefined ? false : undefined;
  }

  /** `site` is a `new`. */
  lineageOfNew(file: CodeFile, { model }: Site): Lineage {
    return lineageOfNew(this.codebase, file, (model as CallModel).node as t.NewExpression);
  }

  constructs(
    file: CodeFile,
    site: Site,
    question: Question & { type: "constructs" },
  ): boolean | undefined {
    const { pattern } = question;
    const { parent: type, builtin } = this.lineageOfNew(file, site);
    if (type) return isNamedBy(pattern, type) || (pattern.subtypes && this.descends(type, pattern));
    if (builtin) return constructs(builtin, pattern);
    return holdsAsWritten(question, site.shadow) || undefined;
  }

  private inheritsMixin(lineage: Lineage, pattern: TypePattern): boolean {
    const key = JSON.stringify(pattern);
    const search =
      this.searches.get(key) ?? anyAncestor((type) => this.isIntroduced(type, pattern));
    this.searches.set(key, search);
    return search(lineage);
  }

  /** Whether a `@DeclareParents` gives the type a mixin that the pattern names. */
  private isIntroduced(type: Ancestor, pattern: TypePattern): boolean {
    const isWanted = (name: string): boolean =>
      namesType({ ...pattern, module: undefined }, { name }, undefined);
    const candidates = this.introductions.filter(({ names }) => names.some(isWanted));
    const site =
      type.file.isWoven && candidates.length > 0 ? type.file.siteOf(type.type.node) : undefined;
    if (!site) return false;
    const answer = (question: Question): boolean =>
      question.type === "subtype" && includes(lineageOf(this.codebase, type), question.pattern);
    return candidates.some(({ pointcut }) => holds(evaluate(pointcut, site.shadow), answer));
  }
}
