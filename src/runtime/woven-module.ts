/** The run-time side of a woven module's table. */
import type { Shadow } from "../pointcut/shadow";
import type { SiteRecord } from "../pointcut/site-record";
import { declarationsByFacts } from "./ancestry";
import type { Hook } from "./arguments";
import { FunctionSupport } from "./function-support";
import { CallSite } from "./sites/call";
import { ClassSite } from "./sites/class";
import { FieldSite } from "./sites/field";
import { FunctionSite, type HookTable } from "./sites/function";
import { NewSite } from "./sites/new";

export type Site = FunctionSite | FieldSite | ClassSite | CallSite | NewSite;

/** Each is a site's record as JSON, or null for a site that could not be woven. */
export type Rows = readonly (string | null)[];

export class WovenModule extends FunctionSupport implements HookTable {
  /** A site is made when it is first asked for. */
  private readonly made = new Map<number, Site>();
  private parsedLocation: Shadow["location"] | undefined;

  constructor(
    readonly id: string,
    private readonly locationJson: string,
    private readonly rows: Rows,
    readonly setHook: HookTable["setHook"],
  ) {
    super();
  }

  get location(): Shadow["location"] {
    return (this.parsedLocation ??= JSON.parse(this.locationJson) as Shadow["location"]);
  }

  site(index: number): Site {
    let site = this.made.get(index);
    if (!site) {
      site = this.make(index);
      this.made.set(index, site);
    }
    return site;
  }

  sites(): Site[] {
    return this.rows.flatMap((row, index) => (row === null ? [] : [this.site(index)]));
  }

  /** Serves a function's first call. */
  hook(index: number): Hook | null {
    return (this.site(index) as FunctionSite).installHook();
  }

  updateHooks(): void {
    this.made.forEach((site) => {
      if (site instanceof FunctionSite) site.updateHook();
    });
  }

  private make(index: number): Site {
    const record = JSON.parse(this.rows[index] as string) as SiteRecord;
    const shadow: Shadow = { ...record.shadow, location: this.location };
    shadow.types?.forEach((facts) => {
      const { site } = facts;
      if (site !== undefined) declarationsByFacts.set(facts, () => this.site(site) as ClassSite);
    });
    switch (record.is) {
      case "function":
        return new FunctionSite(shadow, record, this, index);
      case "field":
        return new FieldSite(shadow, record);
      case "class":
        return new ClassSite(shadow, record, () => this.sites());
      case "call":
        return new CallSite(shadow, record);
      case "new":
        return new NewSite(shadow, record);
    }
  }
}
