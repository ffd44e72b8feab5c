import type { Shadow } from "../../pointcut/shadow";
import { nameOf } from "../ancestry";
import { isErrorClass, startStackAt } from "../error-stack";
import { construct, isObject, type AnyClass, type AnyFunction } from "../intrinsics";
import type { Run } from "../invocation";
import { JoinPoint } from "../join-point";

/** The receiver of an initialization: nothing, and then the new object. */
class Constructed {
  object: unknown = undefined;

  read(): unknown {
    return this.object;
  }
}

/** Spelling out the usual counts lets V8 drop the array. */
function instantiate(type: new (...args: unknown[]) => unknown, args: unknown[]): unknown {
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
    const entry = isErrorClass(type) ? () => this.standIn as AnyFunction : undefined;
    function body(this: unknown, ...args: unknown[]): unknown {
      const object = instantiate(type as new () => unknown, args);
      if (entry) startStackAt(object, entry());
      return ((this as Constructed).object = object);
    }
    this.joinPoint = new JoinPoint(
      { ...site, name, className: name, from: undefined, aliases: undefined },
      { subject: type, fixedBody: body, hasLateThis: true },
    );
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
    const { fixedBody, shadow } = this.joinPoint;
    return function (...args: unknown[]): unknown {
      const result = run(fixedBody!, new Constructed(), args);
      if (isObject(result)) return result;
      throw new TypeError(
        `Around advice at initialization(${shadow.name}) returned ${String(result)}, but new must give an object. Return what proceed() gives, or another object.`,
      );
    };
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
    return typeof type === "function"
      ? (this.last = this.lookUp(type as AnyClass)).current()
      : this.notAConstructor();
  };

  private lookUp(type: AnyClass): Construction {
    let construction = this.constructions.get(type);
    if (!construction)
      this.constructions.set(type, (construction = new Construction(type, this.shadow)));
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
