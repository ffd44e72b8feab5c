/** Chooses advice at each call, where that depends on control flow or on the receiver's class. */
import { holds, type Question, type Residue } from "../pointcut/residue";
import type { Pointcut } from "../pointcut/tree";
import { descends } from "./ancestry";
import { answererFor } from "./answer";
import type { Hook, Run } from "./arguments";
import { buildChain, type Chain, type Host } from "./chain";
import { currentFlows, runInFlows } from "./flow";
import { bodyRunner, takesPass } from "./gate";
import { isInternal, type Binding } from "./registry";

/** Advice that runs at a join point whenever `condition` holds. */
export interface Candidate {
  readonly binding: Binding;
  readonly condition: Residue;
}

/**
 * The operand of a `cflow`, and when it matches a join point and when a flow of it starts there.
 */
export interface Flow {
  readonly pointcut: Pointcut;
  readonly matches: Residue;
  readonly starts: Residue;
}

export interface DynamicHost extends Host {
  /** Set by a subclass's forwarder for the one call whose advice it has run itself. */
  adviceRanInSubclass: boolean;
}

/** Answers the questions of a residue. */
type Answering = (question: Question) => boolean;

/** Answers the questions of one call, which runs inside the flows `outer`. */
function answerFor(self: unknown, flows: readonly Flow[], outer: readonly Pointcut[]): Answering {
  const answer: Answering = (question) => {
    if (question.type === "subtype") return descends(question.of, self, question.pattern);
    if (!("pointcut" in question)) return false;
    if (outer.includes(question.pointcut)) return true;
    const isHere = ({ pointcut, matches }: Flow): boolean =>
      pointcut === question.pointcut && holds(matches, answer);
    return question.type === "cflow" && flows.some(isHere);
  };
  return answer;
}

export function dynamicChain(
  host: DynamicHost,
  candidates: readonly Candidate[],
  flows: readonly Flow[],
): Chain {
  const unadvised: Chain = { run: bodyRunner(host), hook: () => undefined };
  /** By which candidates apply, written as one digit for each. */
  const chains = new Map<string, Chain>();

  function chainFor(answer: Answering): Chain {
    const { adviceRanInSubclass } = host;
    host.adviceRanInSubclass = false;
    const applies = ({ binding, condition }: Candidate): boolean =>
      (!adviceRanInSubclass || isInternal(binding)) && holds(condition, answer);
    const digits = candidates.reduce(
      (text, candidate) => text + (applies(candidate) ? "1" : "0"),
      "",
    );

    let chain = chains.get(digits);
    if (!chain) {
      const chosen = candidates.filter((_, i) => digits[i] === "1").map(({ binding }) => binding);
      chain = chosen.length === 0 ? unadvised : buildChain(host, chosen);
      chains.set(digits, chain);
    }
    return chain;
  }

  /** `inside` is set if the call starts a flow, and lists all the flows that it then runs in. */
  function choose(self: unknown): { chain: Chain; inside?: readonly Pointcut[] } {
    const outer = currentFlows();
    const answer = answerFor(self, flows, outer);
    const entered = flows
      .filter(({ pointcut, starts }) => !outer.includes(pointcut) && holds(starts, answer))
      .map(({ pointcut }) => pointcut);
    return {
      chain: chainFor(answer),
      inside: entered.length > 0 ? outer.concat(entered) : undefined,
    };
  }

  const run: Run = (self, body, passed, first, second, third) => {
    const { chain, inside } = choose(self);
    if (!inside) return chain.run(self, body, passed, first, second, third);
    return runInFlows(inside, () => chain.run(self, body, passed, first, second, third));
  };
  const answerWith = answererFor(host.shadow);
  const hook: Hook = (self, body, passed, first, second, third) => {
    if (takesPass(host)) return undefined;
    const { chain, inside } = choose(self);
    if (!inside) return chain.hook(self, body, passed, first, second, third);
    return answerWith(
      runInFlows(inside, () => chain.run(self, body, passed, first, second, third)),
    );
  };
  return { run, hook };
}
