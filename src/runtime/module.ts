/** The run-time side of a woven module's table. */
import { WeftError } from "../errors";
import type { Shadow } from "../pointcut/shadow";
import { WOVEN_FORMAT, type SiteRecord } from "../pointcut/site-record";
import { declarationsByFacts } from "./ancestry";
import type { Hook } from "./arguments";
import { FunctionSupport } from "./function-support";
import { addModule, loadedModules } from "./loaded-modules";
import { onChange } from "./registry";
import { CallSite } from "./sites/call";
import { ClassSite } from "./sites/class";
import { FieldSite } from "./sites/field";
import { FunctionSite, type HookTable } from "./sites/function";
import { NewSite } from "./sites/new";

export type Site = FunctionSite | FieldSite | ClassSite | CallSite | NewSite;

/** Each is a site's record as JSON, or null for a site that could not be woven. */
type Rows = readonly (string | null)[];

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

  functionSite(index: number): FunctionSite | undefined {
    const site = this.site(index);
    return site instanceof FunctionSite ? site : undefined;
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

/** Every format passes the module's location as JSON, though not in the same place. */
function otherFormat(args: readonly unknown[]): WeftError {
  const location = args.find((value) => typeof value === "string" && value.startsWith("{"));
  const { file = "a module" } = JSON.parse((location ?? "{}") as string) as { file?: string };
  return new WeftError(
    `${file}: this code was woven by another version of Weft, and cannot run with this one. ` +
      "Weave its source again: repeat the build, and clear the cache of Babel or Jest if one made it.",
  );
}

/** Called once by each woven module. */
export function load(
  format: unknown,
  id: string,
  location: string,
  rows: Rows,
  setHook: HookTable["setHook"],
): WovenModule {
  if (format !== WOVEN_FORMAT) throw otherFormat([id, location]);
  const module = new WovenModule(id, location, rows, setHook);
  addModule(module);
  return module;
}

onChange("hooks", () => loadedModules().forEach((module) => module.updateHooks()));
