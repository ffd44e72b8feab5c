import type { Shadow } from "../../pointcut/shadow";
import { nameOf } from "../ancestry";
import { runWith, type Run } from "../arguments";
import { failingWith, hideAdviceFrom, isErrorClass } from "../error-stack";
import { construct, isObject, NativeProxy, type AnyClass, type AnyFunction } from "../intrinsics";
import { JoinPoint } from "../join-point";

type Constructor = new (...args: unknown[]) => unknown;

/** The receiver of an initialization: nothing, and then the new object. */
class Constructed {
  object: unknown = undefined;

  read(): unknown {
    return this.object;
  }
}

/** Asks without running or reading anything of the function's. */
function isConstructor(value: unknown): value is AnyClass {
  if (typeof value !== "function") return false;
  try {
    new new NativeProxy(value as Constructor, { construct: () => ({}) })();
    return true;
  } catch {
    return false;
  }
}

/** Spelling out the usual counts lets V8 drop the array. */
function instantiate(type: Constructor, args: unknown[]): unknown {
  switch (args.length) {
    case 0:
      return new type();
    case 1:
      return new type(args[0]);
    case 2:
      return new type(args[0], args[1]);
    case 3:
      return new type(args[0], args[1], args[2]);
    default:
      return construct(type, args);
  }
}

/** What advice proceeds to. `entry` is the function that the program constructs. */
function bodyFor(type: Constructor, entry: AnyFunction): AnyFunction {
  function makeObject(this: unknown, ...args: unknown[]): unknown {
    return ((this as Constructed).object = instantiate(type, args));
  }
  function makeError(this: unknown, ...args: unknown[]): unknown {
    const error = construct(type, args);
    hideAdviceFrom(error, entry);
    return ((this as Constructed).object = error);
  }
  return isErrorClass(type) ? makeError : makeObject;
}

/** One constructor at one site. */
class Construction {
  private readonly joinPoint: JoinPoint;
  private run: Run | null = null;
  private standIn: unknown;

  constructor(
    readonly type: AnyClass,
    site: Shadow,
  ) {
    const name = nameOf(type);
    const shadow = { ...site, name, className: name, from: undefined, aliases: undefined };
    this.joinPoint = new JoinPoint(shadow, { subject: type, hasLateThis: true });
    this.standIn = type;
  }

  /** What woven code constructs. */
  current(): unknown {
    const run = this.joinPoint.runner();
    if (run !== this.run) {
      this.run = run;
      this.standIn = run ? this.standInFor(run) : this.type;
    }
    return this.standIn;
  }

  /** One for each chain, which is then a constant that V8 can inline. */
  private standInFor(run: Run): unknown {
    const { name } = this.joinPoint.shadow;
    const standIn = function (...args: unknown[]): unknown {
      const result = runWith(run, new Constructed(), body, args);
      if (isObject(result)) return result;
      throw new TypeError(
        `Around advice at initialization(${name}) returned ${String(result)}, but new must give ` +
          "an object. Return what proceed() gives, or another object.",
      );
    };
    const body = bodyFor(this.type as Constructor, standIn);
    return standIn;
  }
}

/** A `new`. It is one join point for each constructor that reaches it. */
export class NewSite {
  private readonly constructions = new WeakMap<object, Construction>();
  private last: Construction | undefined;

  constructor(
    readonly shadow: Shadow,
    private readonly details: { text: string },
  ) {}

  readonly callee = (type: unknown): unknown => {
    const { last } = this;
    if (last !== undefined && last.type === type) return last.current();
    this.last = this.constructions.get(type as object) ?? this.add(type);
    // The engine's own message would quote woven code.
    return this.last?.current() ?? failingWith(`${this.details.text} is not a constructor`);
  };

  private add(type: unknown): Construction | undefined {
    if (!isConstructor(type)) return undefined;
    const construction = new Construction(type, this.shadow);
    this.constructions.set(type, construction);
    return construction;
  }
}
