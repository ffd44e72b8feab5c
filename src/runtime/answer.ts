/** How a hook hands a result to its woven function, which has to tell that from "go on". */
import type { Shadow } from "../pointcut/shadow";

export interface Answer {
  readonly result: unknown;
}

/** A woven function reads its answer at once, so one object serves every call. */
class SharedAnswer implements Answer {
  kept: unknown = undefined;

  get result(): unknown {
    const { kept } = this;
    this.kept = undefined;
    return kept;
  }
}

const shared = new SharedAnswer();

function answerAtOnce(result: unknown): Answer {
  shared.kept = result;
  return shared;
}

/** A generator reads its answer only at its first step. */
function answerForLater(result: unknown): Answer {
  return { result };
}

export function answererFor({ isGenerator }: Shadow): (result: unknown) => Answer {
  return isGenerator ? answerForLater : answerAtOnce;
}
