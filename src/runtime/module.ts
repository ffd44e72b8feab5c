/** The run-time side of a woven module's table. */
import type { Shadow } from "../pointcut/shadow";
import { type SiteRecord } from "../pointcut/site-record";
import { declarationsByFacts } from "./ancestry";
import { addModule, loadedModules } from "./loaded-modules";
import { onChange } from "./registry";
import { CallSite } from "./sites/call";
import { ClassSite } from "./sites/class";
import { FieldSite } from "./sites/field";
import { FunctionSite, type Holder } from "./sites/function";
import { NewSite } from "./sites/new";

export type Site = FunctionSite | FieldSite | ClassSite | CallSite | NewSite;

/** Holders and their rows, in turn. A site that could not be woven leaves two nulls. */
type Table = readonly (Holder | string | null)[];

export class WovenModule {
  private readonly made: (Site | undefined)[] = [];
  private parsedLocation: Shadow["location"] | undefined;

  constructor(
    readonly id: string,
    private readonly locationJson: string,
    private readonly table: Table,
  ) {}

  get location(): Shadow["location"] {
    return (this.parsedLocation ??= JSON.parse(this.locationJson) as Shadow["location"]);
  }

  site(index: number): Site {
    return this.made[index] ?? this.make(index);
  }

  functionSite(index: number): FunctionSite | undefined {
    const site = this.site(index);
    return site instanceof FunctionSite ? site : undefined;
  }

  sites(): Site[] {
    return this.table.flatMap((entry, i) =>
      typeof entry === "string" ? [this.site((i - 1) / 2)] : [],
    );
  }

  unbind(): void {
    for (let i = 0; i < this.table.length; i += 2) {
      const site = (this.table[i] as Holder | null)?.$site;
      if (site instanceof FunctionSite) site.unbind();
    }
  }

  private make(index: number): Site {
    const record = JSON.parse(this.table[2 * index + 1] as string) as SiteRecord;
    const shadow: Shadow = { ...record.shadow, location: this.location };
    shadow.types?.forEach((facts) => {
      if (facts.site !== undefined)
        declarationsByFacts.set(facts, () => this.site(facts.site!) as ClassSite);
    });
    const site =
      record.is === "function"
        ? new FunctionSite(shadow, record, this.table[2 * index] as Holder, this.id, index)
        : record.is === "field"
          ? new FieldSite(shadow, record)
          : record.is === "class"
            ? new ClassSite(shadow, record, () => this.sites())
            : record.is === "call"
              ? new CallSite(shadow, record)
              : new NewSite(shadow, record);
    (this.table[2 * index] as Holder).$site = site;
    // Not an assignment, which a setter on Array.prototype could take.
    Object.defineProperty(this.made, index, {
      value: site,
      writable: true,
      enumerable: true,
      configurable: true,
    });
    return site;
  }
}

/** Called once by each woven module. */
export function load(id: string, location: string, table: Table): WovenModule {
  const module = new WovenModule(id, location, table);
  addModule(module);
  return module;
}

onChange(0, () => loadedModules().forEach((module) => module.unbind()));
