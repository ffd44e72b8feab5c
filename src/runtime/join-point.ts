import { match } from "../pointcut/match";
import { reduce, type Question, type Residue } from "../pointcut/residue";
import { beforeWrapping, type Shadow } from "../pointcut/shadow";
import { staticPartOf, type StaticPart } from "../pointcut/static-part";
import type { Pointcut } from "../pointcut/tree";
import { constructs, descends, isSettled } from "./ancestry";
import { invoke, type Run } from "./arguments";
import { buildChain, type Chain } from "./chain";
import { dynamicChain, type Candidate, type DynamicHost, type Flow } from "./dynamic-chain";
import type { AnyClass } from "./intrinsics";
import type { Target } from "./invocation";
import { activeBindings, onChange, type Binding } from "./registry";

/** A woven function's site, as far as its join point has to know. */
export interface WovenFunction {
  readonly moduleId: string;
  readonly index: number;
  updateHook(): void;
}

export interface JoinPointOptions {
  /** The receiver is a `LateThis`. */
  readonly hasLateThis?: boolean;
  /** The constructor behind a `new`. */
  readonly subject?: AnyClass;
  /** The woven function, if the join point is one. */
  readonly site?: WovenFunction;
  /** The body is the woven function itself. */
  readonly needsPass?: boolean;
  /** A promise that the body returns is looked after, whatever the caller does. */
  readonly sharesPromise?: boolean;
}

/** Counts the changes of advice. */
let generation = 0;
onChange("forget", () => void generation++);

/** The advice that has applied somewhere, for `debug`. */
export const matched = new WeakSet<Binding>();

/** Whether two lists hold records with the same values. */
function areEqual<T extends object>(a: readonly T[], b: readonly T[]): boolean {
  const isEqual = (record: T, i: number): boolean =>
    (Object.keys(record) as (keyof T)[]).every((key) => record[key] === b[i]?.[key]);
  return a.length === b.length && a.every(isEqual);
}

/**
 * A shadow in the running program. It chooses its advice when it is first reached, and again after
 * advice changes.
 */
export class JoinPoint implements DynamicHost {
  readonly hasLateThis: boolean;
  readonly isAccessor: boolean;
  readonly subject: AnyClass | undefined;
  readonly site: WovenFunction | undefined;
  readonly needsPass: boolean;
  readonly sharesPromise: boolean;
  hasPass = false;
  adviceRanInSubclass = false;
  private subclassMayRunAdvice = false;
  private isWrapped = false;
  private part: StaticPart | undefined;
  private boundAt = -1;
  private candidates: readonly Candidate[] = [];
  private flows: readonly Flow[] = [];
  private chain: Chain | null = null;

  constructor(
    readonly shadow: Shadow,
    options: JoinPointOptions = {},
  ) {
    this.hasLateThis = options.hasLateThis ?? false;
    this.isAccessor = options.site !== undefined && shadow.kind !== "execution";
    this.subject = options.subject;
    this.site = options.site;
    this.needsPass = options.needsPass ?? false;
    this.sharesPromise = options.sharesPromise ?? false;
  }

  get staticPart(): StaticPart {
    return (this.part ??= staticPartOf(this.shown));
  }

  get shown(): Shadow {
    return this.isWrapped ? this.shadow : beforeWrapping(this.shadow);
  }

  /** Answers the questions whose answer is the same at every call. */
  settle(residue: Residue): Residue {
    return reduce(residue, (question) => this.answerForGood(question));
  }

  private answerForGood(question: Question): Residue {
    switch (question.type) {
      case "gaveFunction":
        return this.isWrapped;
      case "constructs":
        return this.subject !== undefined && constructs(this.subject, question.pattern);
      case "subtype":
        return isSettled(question.of)
          ? descends(question.of, undefined, question.pattern)
          : question;
      default:
        return question;
    }
  }

  /** When the advice selects this very join point. */
  selectedBy(binding: Binding): Residue {
    return this.settle(binding.select(this));
  }

  /** When the advice runs here. Some join points run another's advice, or leave theirs to it. */
  residueOf(binding: Binding): Residue {
    return this.selectedBy(binding);
  }

  /** When the pointcut matches here. */
  matches(pointcut: Pointcut): Residue {
    return this.settle(match(pointcut, this.shadow));
  }

  /** When a flow of the pointcut starts here. */
  protected starts(pointcut: Pointcut): Residue {
    return this.matches(pointcut);
  }

  originOf?(binding: Binding): Target | undefined;

  /** The call that the function is written in has given a function. */
  noteWrapped(): void {
    if (this.isWrapped) return;
    this.isWrapped = true;
    this.part = undefined;
    this.unbind();
  }

  /** From now on, each call looks at `adviceRanInSubclass`. */
  letSubclassRunAdvice(): void {
    if (this.subclassMayRunAdvice) return;
    this.subclassMayRunAdvice = true;
    this.candidates = [];
    this.flows = [];
    this.chain = null;
    this.unbind();
  }

  /** Null while there is no advice. */
  currentChain(): Chain | null {
    if (this.boundAt !== generation) this.bind(activeBindings());
    return this.chain;
  }

  /** The function that runs this join point with its advice, or null if it has none. */
  runner(): Run | null {
    const chain = this.currentChain();
    return chain === null ? null : chain.run;
  }

  /** The function that runs this join point, with any advice that it has. */
  get run(): Run {
    return this.runner() ?? invoke;
  }

  protected unbind(): void {
    this.boundAt = -1;
    this.site?.updateHook();
  }

  protected bind(bindings: readonly Binding[]): void {
    const candidates = bindings
      .map((binding) => ({ binding, condition: this.residueOf(binding) }))
      .filter(({ condition }) => condition !== false);
    const flows = bindings
      .flatMap((binding) => binding.flows ?? [])
      .map((pointcut) => ({
        pointcut,
        matches: this.matches(pointcut),
        starts: this.starts(pointcut),
      }))
      .filter(({ matches, starts }) => matches !== false || starts !== false);
    // Keeping the same function keeps the code that V8 has optimised around it.
    if (!areEqual(candidates, this.candidates) || !areEqual(flows, this.flows)) {
      candidates.forEach(({ binding }) => matched.add(binding));
      this.chain = this.chainOf(candidates, flows);
      this.candidates = candidates;
      this.flows = flows;
    }
    // This comes last, so that a stack overflow above cannot leave the join point without its advice.
    this.boundAt = generation;
  }

  private chainOf(candidates: readonly Candidate[], flows: readonly Flow[]): Chain | null {
    const startsFlow = flows.some(({ starts }) => starts !== false);
    const isConditional = candidates.some(
      ({ condition }) => condition !== true || this.subclassMayRunAdvice,
    );
    if (startsFlow || isConditional) return dynamicChain(this, candidates, flows);
    const bindings = candidates.map(({ binding }) => binding);
    return bindings.length === 0 ? null : buildChain(this, bindings);
  }
}
