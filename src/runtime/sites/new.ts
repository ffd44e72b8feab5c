import type { Shadow } from "../../pointcut/shadow";
import { nameOf } from "../ancestry";
import { isErrorClass, startStackAt } from "../error-stack";
import { construct, isObject, type AnyClass, type AnyFunction } from "../intrinsics";
import { JoinPoint } from "../join-point";

/** The receiver of an initialization: nothing, and then the new object. */
class Constructed {
  object: unknown = undefined;

  read(): unknown {
    return this.object;
  }
}

interface Construction {
  readonly type: unknown;
  readonly joinPoint: JoinPoint;
  /** What woven code constructs instead of `type`. */
  readonly standIn: unknown;
}

function constructionOf(type: AnyClass, site: Shadow): Construction {
  const name = nameOf(type), isError = isErrorClass(type);
  function body(this: unknown, ...args: unknown[]): unknown {
    const object: unknown = construct(type, args);
    if (isError) startStackAt(object, standIn);
    return ((this as Constructed).object = object);
  }
  const joinPoint = new JoinPoint({ ...site, name, className: name, from: undefined, aliases: undefined }, { subject: type, fixedBody: body, hasLateThis: true });
  function standIn(...args: unknown[]): unknown {
    const result = joinPoint.run(body as AnyFunction, new Constructed(), args);
    if (isObject(result)) return result;
    throw new TypeError(`Around advice at initialization(${name}) returned ${String(result)}, but new must give an object. Return what proceed() gives, or another object.`);
  }
  return { type, joinPoint, standIn };
}

/** A `new`. It is one join point for each constructor that reaches it. */
export class NewSite {
  private readonly constructions = new WeakMap<object, Construction>();
  private last: Construction | undefined;

  constructor(readonly shadow: Shadow, private readonly details: { text: string }) {}

  readonly callee = (type: unknown): unknown => {
    if (typeof type !== "function") return this.notAConstructor();
    const construction = this.last?.type === type ? this.last : (this.last = this.lookUp(type as AnyClass));
    return construction.joinPoint.runner() === null ? type : construction.standIn;
  };

  private lookUp(type: AnyClass): Construction {
    let construction = this.constructions.get(type);
    if (!construction) this.constructions.set(type, (construction = constructionOf(type, this.shadow)));
    return construction;
  }

  /** The engine's own message would quote woven code. */
  private notAConstructor(): unknown {
    const { text } = this.details;
    return function fail(): never {
      const error = new TypeError(`${text} is not a constructor`);
      startStackAt(error, fail);
      throw error;
    };
  }
}
