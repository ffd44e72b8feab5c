import { match } from "../pointcut/match";
import { holds, reduce, type Question, type Residue } from "../pointcut/residue";
import type { Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import { constructs, descends, isSettled } from "./ancestry";
import { buildChain, type Chain } from "./chain";
import { currentFlows, runInFlows } from "./flow";
import type { AnyClass, AnyFunction } from "./intrinsics";
import { invoke, type Run } from "./invocation";
import { activeBindings, isInternal, onChange, type Binding } from "./registry";
import type { FunctionSite } from "./sites/function";
import { staticPartOf } from "../pointcut/static-part";
import type { StaticPart } from "../pointcut/static-part";

export interface JoinPointOptions {
  /** The body of every call, where it is always the same. */
  readonly fixedBody?: AnyFunction;
  /** `self` is a `LateThis`. */
  readonly hasLateThis?: boolean;
  /** The body is a getter or setter that the program wrote. */
  readonly isAccessor?: boolean;
  /** The constructor behind a `new`. */
  readonly subject?: AnyClass;
  /** The woven function, if the join point is one. */
  readonly site?: FunctionSite;
}

interface Candidate<T> {
  readonly of: T;
  readonly residue: Residue;
}

/** The operand of a `cflow`, which holds here under `residue`, and starts here under `starts`. */
interface Flow extends Candidate<Pointcut> {
  readonly starts: Residue;
}

let generation = 0;
onChange(0, () => void generation++);

/** The advice that has applied somewhere, for `debug`. */
export const matched = new WeakSet<Binding>();

function isSame<T>(
  a: readonly (Candidate<T> & Partial<Pick<Flow, "starts">>)[],
  b: typeof a,
): boolean {
  return (
    a.length === b.length &&
    a.every(
      ({ of, residue, starts }, i) =>
        of === b[i]!.of && residue === b[i]!.residue && starts === b[i]!.starts,
    )
  );
}

/**
 * A shadow in the running program. It chooses its advice when it is first reached, and again after
 * advice changes.
 */
export class JoinPoint {
  fixedBody: AnyFunction | undefined;
  readonly hasLateThis: boolean;
  readonly isAccessor: boolean;
  readonly subject: AnyClass | undefined;
  readonly site: FunctionSite | undefined;
  /** Set by a forwarder for the one call whose advice it has run itself. */
  isRelieved = false;
  private mayBeRelieved = false;
  private isWrapped = false;
  private part: StaticPart | undefined;
  private boundAt = -1;
  private advice: readonly Candidate<Binding>[] = [];
  private flows: readonly Flow[] = [];
  private chain: Chain | null = null;

  constructor(
    readonly shadow: Shadow,
    options: JoinPointOptions = {},
  ) {
    this.fixedBody = options.fixedBody;
    this.hasLateThis = options.hasLateThis ?? false;
    this.isAccessor = options.isAccessor ?? false;
    this.subject = options.subject;
    this.site = options.site;
  }

  get staticPart(): StaticPart {
    return (this.part ??= staticPartOf(this.shadow));
  }

  /** Answers the questions whose answer is the same at every call. */
  settle(residue: Residue): Residue {
    return reduce(residue, (question) => {
      if (question.type === "gaveFunction") return this.isWrapped;
      if (question.type === "constructs")
        return this.subject !== undefined && constructs(this.subject, question.pattern);
      return question.type === "subtype" && isSettled(question.of)
        ? descends(question.of, undefined, question.pattern)
        : question;
    });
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

  /** Where an advice that runs here is shown another join point than this. */
  originOf?(binding: Binding): JoinPoint | undefined;

  /** The call that the function is written in has given a function. */
  noteWrapped(): void {
    if (this.isWrapped) return;
    this.isWrapped = true;
    this.unbind();
    this.site?.unbind();
  }

  /** From now on, each call looks at `isRelieved`. */
  expectRelief(): void {
    if (this.mayBeRelieved) return;
    this.mayBeRelieved = true;
    this.advice = this.flows = [];
    this.chain = null;
    this.unbind();
    this.site?.unbind();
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

  run(body: AnyFunction, self: unknown, args: unknown[]): unknown {
    return (this.runner() ?? invoke)(body, self, args);
  }

  protected unbind(): void {
    this.boundAt = -1;
  }

  protected bind(bindings: readonly Binding[]): void {
    const applies = (candidate: Candidate<unknown>): boolean => candidate.residue !== false;
    const advice = bindings.map((of) => ({ of, residue: this.residueOf(of) })).filter(applies);
    const flows = bindings
      .flatMap((binding) => binding.flows ?? [])
      .map((of) => ({ of, residue: this.matches(of), starts: this.starts(of) }))
      .filter((flow) => applies(flow) || flow.starts !== false);
    this.boundAt = generation;
    // Keeping the same function keeps the code that V8 has optimised around it.
    if (isSame(advice, this.advice) && isSame(flows, this.flows)) return;

    advice.forEach(({ of }) => matched.add(of));
    this.advice = advice;
    this.flows = flows;
    const isStatic =
      flows.every(({ starts }) => starts === false) &&
      advice.every(({ residue }) => residue === true && !this.mayBeRelieved);
    this.chain = isStatic
      ? advice.length === 0
        ? null
        : buildChain(
            this,
            advice.map(({ of }) => of),
          )
      : this.choosing(advice, flows);
  }

  /** Chooses at each call, for advice that depends on control flow or on the receiver's class. */
  private choosing(advice: readonly Candidate<Binding>[], flows: readonly Flow[]): Chain {
    const chains = new Map<string, Run>();
    const choose: Run = (body, self, args) => {
      const outer = currentFlows();
      const { isRelieved } = this;
      this.isRelieved = false;
      const answer = (question: Question): boolean => {
        if (question.type === "subtype") return descends(question.of, self, question.pattern);
        if (!("pointcut" in question)) return false;
        return (
          outer.includes(question.pointcut) ||
          (question.type === "cflow" &&
            flows.some(({ of, residue }) => of === question.pointcut && holds(residue, answer)))
        );
      };
      let key = "";
      for (let i = 0; i < advice.length; i++)
        key +=
          (!isRelieved || isInternal(advice[i]!.of)) && holds(advice[i]!.residue, answer)
            ? "1"
            : "0";
      let run = chains.get(key);
      if (!run) {
        const chosen = advice.filter((_, i) => key[i] === "1").map(({ of }) => of);
        chains.set(key, (run = chosen.length === 0 ? invoke : buildChain(this, chosen).run));
      }
      const entered = flows.filter(
        ({ of, starts }) => !outer.includes(of) && holds(starts, answer),
      );
      return entered.length === 0
        ? run(body, self, args)
        : runInFlows(outer.concat(entered.map(({ of }) => of)), run, body, self, args);
    };
    return { run: choose, shortcut: (self, ...args) => choose(this.fixedBody!, self, args) };
  }
}
