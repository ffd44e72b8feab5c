import type { Shadow, TypeFacts } from "../../pointcut/shadow";
import { declarations, type Declaration } from "../ancestry";
import { declaredMethods, type DeclaredMethods } from "../inherited";
import type { AnyClass } from "../intrinsics";
import { JoinPoint } from "../join-point";
import { whenAspectsAreReady } from "../session";
import { watchClass } from "../watched-classes";
import { FieldSite } from "./field";
import { FunctionSite } from "./function";

function nothing(): void {}

/** A class declaration, whose static blocks call `define` first and `initialize` last. */
export class ClassSite implements Declaration, DeclaredMethods {
  readonly joinPoint: JoinPoint;
  readonly facts: TypeFacts;
  readonly location: Shadow["location"];
  readonly once: boolean;
  latest: AnyClass | undefined;

  constructor(
    readonly shadow: Shadow,
    private readonly details: { once?: boolean; watched?: boolean },
    private readonly siblings: () => readonly object[],
  ) {
    this.joinPoint = new JoinPoint(shadow);
    this.facts = shadow.types?.[0] ?? { name: shadow.name };
    this.location = shadow.location;
    this.once = details.once ?? false;
  }

  define(type: AnyClass): void {
    this.latest = type;
    declarations.set(type, this);
    declaredMethods.set(type, this);
    if (this.details.watched) watchClass(type, this.shadow);
  }

  initialize(type: AnyClass): void {
    // A class that an aspect imports is defined before that aspect's advice exists.
    whenAspectsAreReady(() => this.joinPoint.run(type, nothing, 0));
  }

  methodNamed(name: string, isStatic: boolean): JoinPoint | undefined {
    const isIt = ({ shadow }: FunctionSite): boolean =>
      shadow.kind === "execution" &&
      shadow.name === name &&
      (shadow.isStatic ?? false) === isStatic;
    return this.members()
      .filter((site) => site instanceof FunctionSite)
      .find(isIt)?.joinPoint;
  }

  /** The open methods, accessors and fields that the class declares. */
  members(): (FunctionSite | FieldSite)[] {
    const { name, site: index } = this.facts;
    return this.siblings()
      .filter((site) => site instanceof FunctionSite || site instanceof FieldSite)
      .filter(({ shadow }) => shadow.className === name && shadow.types?.[0]?.site === index);
  }
}

/** The site of a class that has an open member, or that some pointcut names. */
export function siteOfClass(type: object): ClassSite | undefined {
  const declaration = declarations.get(type);
  return declaration instanceof ClassSite ? declaration : undefined;
}
