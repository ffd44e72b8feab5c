import type { Shadow, TypeFacts } from "../../pointcut/shadow";
import { declarations, type Declaration } from "../ancestry";
import type { AnyClass } from "../intrinsics";
import { JoinPoint } from "../join-point";
import type { Site } from "../module";
import { whenAspectsAreReady } from "../session";
import { watchClass } from "../watched-classes";

function nothing(): void {}

/** A class declaration, whose static blocks call `define` first and `initialize` last. */
export class ClassSite implements Declaration {
  readonly joinPoint: JoinPoint;
  readonly facts: TypeFacts;
  readonly location: Shadow["location"];
  readonly once: boolean;
  latest: AnyClass | undefined;

  constructor(
    readonly shadow: Shadow,
    private readonly details: { once?: boolean; watched?: boolean },
    private readonly siblings: () => Site[],
  ) {
    this.joinPoint = new JoinPoint(shadow);
    this.facts = shadow.types![0]!;
    this.location = shadow.location;
    this.once = details.once ?? false;
  }

  define(type: AnyClass): void {
    this.latest = type;
    declarations.set(type, this);
    if (this.details.watched) watchClass(type, this.shadow);
  }

  initialize(type: AnyClass): void {
    // A class that an aspect imports is defined before that aspect's advice exists.
    whenAspectsAreReady(() => this.joinPoint.run(type, nothing, 0));
  }

  methodNamed(name: string, isStatic: boolean): JoinPoint | undefined {
    const site = this.members().find(
      ({ shadow }) =>
        shadow.kind === "execution" &&
        shadow.name === name &&
        (shadow.isStatic ?? false) === isStatic,
    );
    return site && "joinPoint" in site ? site.joinPoint : undefined;
  }

  /** The open methods, accessors and fields that the class declares. */
  members(): Site[] {
    return this.siblings().filter(
      ({ shadow }) =>
        shadow.kind !== "call" &&
        shadow.kind !== "initialization" &&
        shadow !== this.shadow &&
        shadow.className === this.facts.name &&
        shadow.types?.[0]?.site === this.facts.site,
    );
  }
}

/** The site of a class that has an open member, or that some pointcut names. */
export function siteOfClass(type: object): ClassSite | undefined {
  const declaration = declarations.get(type);
  return declaration instanceof ClassSite ? declaration : undefined;
}
