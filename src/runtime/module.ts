/** The run-time side of a woven module's table. */
import type { Shadow } from "../pointcut/shadow";
import { siteOfFunctionText, type SiteRecord } from "../pointcut/site-record";
import { declarationsByFacts, describeFunctionsWith } from "./ancestry";
import { sourceOf } from "./intrinsics";
import { onChange } from "./registry";
import { CallSite } from "./sites/call";
import { ClassSite } from "./sites/class";
import { FieldSite } from "./sites/field";
import { FunctionSite, type Holder } from "./sites/function";
import { NewSite } from "./sites/new";
import { WeakList } from "./weak-list";

export type Site = FunctionSite | FieldSite | ClassSite | CallSite | NewSite;

/** Holders and their rows, in turn. A site that could not be woven leaves two nulls. */
type Table = readonly (Holder | string | null)[];

/** Weak, so that a module which is dropped from `require.cache` can be collected. */
const modules = new WeakList<WovenModule>();
const latest = new Map<string, WeakRef<WovenModule>>();

export class WovenModule {
  private readonly made: (Site | undefined)[] = [];
  private parsedHome: Shadow["home"] | undefined;

  constructor(
    readonly id: string,
    private readonly homeJson: string,
    private readonly table: Table,
  ) {}

  get home(): Shadow["home"] {
    return (this.parsedHome ??= JSON.parse(this.homeJson) as Shadow["home"]);
  }

  site(index: number): Site {
    return this.made[index] ?? this.make(index);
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
    const shadow: Shadow = { ...record.shadow, home: this.home };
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
export function load(id: string, home: string, table: Table): WovenModule {
  const module = new WovenModule(id, home, table);
  modules.add(module);
  latest.set(id, new WeakRef(module));
  return module;
}

export function hasLoadedModules(): boolean {
  return latest.size > 0;
}

/** Those that the program still holds. */
export function loadedModules(): WovenModule[] {
  return modules.items();
}

/**
 * The site of a woven function. If its module was loaded more than once, that of the latest copy.
 */
export function siteOfFunction(fn: object): FunctionSite | undefined {
  const found = siteOfFunctionText(sourceOf(fn));
  const site = found && latest.get(found.id)?.deref()?.site(found.index);
  return site instanceof FunctionSite ? site : undefined;
}

onChange(0, () => modules.items().forEach((module) => module.unbind()));
describeFunctionsWith((fn) => {
  const { types, home } = siteOfFunction(fn)?.shadow ?? {};
  return types && home && { facts: types[0]!, home };
});
