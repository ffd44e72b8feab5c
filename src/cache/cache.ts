/** Gets a result from the cache, or makes and keeps it. */
import { basename, dirname, join } from "node:path";
import type { Config } from "../config/config";
import { displayPath } from "../config/read";
import { codeOf, messageOf, WeftError } from "../errors";
import { ABSENT, stateOf } from "../source/file-state";
import { digest } from "./digest";
import type { Entry, Header } from "./entry";
import { Store, type Miss } from "./store";
import { babelVersion, weftVersion } from "./versions";

export interface Request {
  readonly kind: "module" | "aspect";
  readonly file: string;
  /** Tells apart the entries of a file that is wanted in two forms. */
  readonly variant?: string;
  /** The real path of the file, for a result that may have `dependencies`. */
  readonly path?: string;
  /** Everything that the result depends on, except for `tools`. */
  readonly inputs: readonly string[];
  /** Undefined for a tool that is not there. */
  readonly tools?: Readonly<Record<string, string | undefined>>;
}

export type Made = Omit<Entry, "header"> &
  Pick<Header, "format" | "sites" | "warnings" | "dependencies">;

const WHY: Record<Miss, string> = {
  missing: "has no entry for it",
  stale:
    "has an entry made from another version of this file, of the pointcuts, " +
    "or of Weft or its tools",
  damaged: "has a damaged entry for it",
  unreadable: "has an entry for it that this user cannot read (see cacheFileMode)",
};

/**
 * Some entries need neither Babel nor TypeScript, and a package manager may keep them where their
 * versions cannot be read, so only trying shows whether one is missing.
 */
function makeOrExplain({ file }: Request, make: () => Made): Made {
  try {
    return make();
  } catch (error) {
    const cause = (error as Error).cause ?? error;
    const missing = /^Cannot find module '(@babel|typescript)\b/.exec(messageOf(cause))?.[1];
    if (missing === undefined) throw error;
    const need = missing === "typescript" ? "compiled, but TypeScript" : "parsed, but Babel";
    throw new WeftError(
      `${file}: this file has to be ${need} is not installed. ` +
        'Set WEFT_PREBUILT=1 to run from a cache that "weft build" made, ' +
        "or install weft-aop again.",
    );
  }
}

function refusal({ file }: Request, folder: string, miss: Miss): WeftError {
  const hint =
    miss === "missing" ? ' If a build leaves this file out, add it to "includePaths".' : "";
  return new WeftError(
    `${file}: the prebuilt cache in ${displayPath(folder)} ${WHY[miss]}. ` +
      `Run "weft build", and deploy the cache with the files that it was built from.${hint}`,
  );
}

/** The cause and the remedy. Undefined for an error that is not the file system's. */
function explainFailedWrite(error: unknown): string | undefined {
  const code = codeOf(error) ?? "";
  if (code === "ERR_ACCESS_DENIED") {
    return (
      `(Node's permission model forbids it). Name it in --allow-fs-write, or set "cacheDir" to ` +
      "false."
    );
  }
  if (!(error instanceof Error && "syscall" in error)) return undefined;
  const isFull = ["ENOSPC", "EDQUOT", "EFBIG"].includes(code);
  const cause = messageOf(error).replace(/,.*/, "");
  const remedy = isFull ? "Free some space" : "Make it writable";
  return `(${cause}). ${remedy}, or set "cacheDir" to another folder.`;
}

export class Cache {
  private readonly store: Store | undefined;
  private readonly weft = weftVersion();
  private readonly babel = babelVersion();
  private readonly configName: string;
  private isWritable = true;
  private isPruned = false;

  /**
   * `onUnwritable` is called for the first write that fails. If it returns, results are only kept
   * in memory.
   */
  constructor(
    private readonly config: Config,
    private readonly onUnwritable: (message: string) => void,
  ) {
    this.configName = basename(config.path);
    this.store = config.cacheDir ? new Store(config.cacheDir, config.cacheFileMode) : undefined;
  }

  private nameOf({ kind, file, variant }: Pick<Request, "kind" | "file" | "variant">): string {
    return `${this.configName}\0${kind}${variant ?? ""}\0${file}`;
  }

  /** Where the entry is kept, if anywhere. */
  pathOf(request: Pick<Request, "kind" | "file">): string | undefined {
    return this.store?.pathOf(this.nameOf(request));
  }

  private stampOf({ inputs, tools }: Request): Pick<Header, "key" | "tools"> {
    const present: Record<string, string> = this.babel === undefined ? {} : { babel: this.babel };
    for (const tool in tools) if (tools[tool] !== undefined) present[tool] = tools[tool];
    return { key: digest(`${this.weft}\0${inputs.join("\0")}`), tools: present };
  }

  /** A prebuilt application need not ship its tools. */
  private hasSameTools(made: Header["tools"], present: Header["tools"]): boolean {
    const compared = Object.keys(this.config.prebuilt ? present : { ...made, ...present });
    return compared.every((tool) => made[tool] === present[tool]);
  }

  /** Nor need it ship the files that only the compiler reads, or keep its folders as they were. */
  private hasSameDependencies({ path }: Request, { dependencies }: Header): boolean {
    if (!dependencies) return true;
    if (path === undefined) return false;
    const { prebuilt } = this.config;
    return Object.entries(dependencies).every(([name, recorded]) => {
      if (prebuilt && name.endsWith("/")) return true;
      const state = stateOf(join(dirname(path), name));
      return state === recorded || (prebuilt && state === ABSENT);
    });
  }

  /** The entry if it is good, or why not. */
  find(request: Request): Entry | Miss {
    const entry = this.store?.read(this.nameOf(request)) ?? "missing";
    if (typeof entry === "string") return entry;
    const { key, tools } = this.stampOf(request);
    const { header } = entry;
    const isGood =
      header.key === key &&
      this.hasSameTools(header.tools, tools) &&
      this.hasSameDependencies(request, header);
    return isGood ? entry : "stale";
  }

  /** `miss` says why the entry had to be made. */
  obtain(request: Request, make: () => Made): { entry: Entry; miss?: Miss } {
    const found = this.find(request);
    if (typeof found !== "string") return { entry: found };
    if (this.config.prebuilt && this.store) throw refusal(request, this.store.folder, found);
    const entry = this.entryOf(request, makeOrExplain(request, make));
    this.keep(request, entry);
    return { entry, miss: found };
  }

  protected entryOf(request: Request, { content, map, ...facts }: Made): Entry {
    return {
      header: { file: request.file, config: this.configName, ...this.stampOf(request), ...facts },
      content,
      map,
    };
  }

  private keep(request: Request, entry: Entry): void {
    if (!this.store || !this.isWritable) return;
    if (!this.isPruned) this.pruneOrphans(this.store);
    try {
      this.store.write(this.nameOf(request), entry);
    } catch (error) {
      const explanation = explainFailedWrite(error);
      if (explanation === undefined) throw error;
      this.onUnwritable(
        `cannot write to the cache in ${displayPath(this.store.folder)} ${explanation}`,
      );
      this.isWritable = false;
    }
  }

  /**
   * A process that has to weave is slow already, so it is the one that clears out the entries of
   * deleted files.
   */
  private pruneOrphans({ folder }: Store): void {
    this.isPruned = true;
    (require("./prune") as typeof import("./prune")).prune(folder, this.config.root);
  }
}
