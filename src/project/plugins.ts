/** The Babel plugins of a configuration. They are loaded only when a file has to be woven. */
import { isAbsolute, relative } from "node:path";
import { digest } from "../cache/digest";
import type { Config } from "../config/config";
import { toPosix } from "../config/path-pattern";
import { displayPath } from "../config/read";
import { WeftError } from "../errors";
import { isRelative } from "../source/locate";
import type { WeaveInput } from "../weaver/weave";
import { filesOf, findPlugin } from "./plugin-files";

export interface FoundPlugin {
  readonly name: string;
  /** Missing if a prebuilt application was deployed without it. */
  readonly path?: string;
  readonly options: object;
}

export class Plugins {
  /** The names and options, for the cache key. */
  readonly key: string;
  /** Their code and the versions of their packages, which a prebuilt application need not ship. */
  readonly tools: Record<string, string | undefined> = {};
  private readonly found: readonly FoundPlugin[];
  private readonly ownFiles = new Set<string>();

  constructor(private readonly config: Config) {
    this.found = config.plugins.map((entry) => {
      const [name, options = {}] = typeof entry === "string" ? [entry] : entry;
      return { name, options, path: findPlugin(name, config.root, config.path) };
    });
    if (!config.prebuilt) this.checkFound();
    this.key = JSON.stringify(
      this.found.map(({ name, options }) => [
        isAbsolute(name) ? toPosix(relative(config.root, name)) : name,
        options,
      ]),
    );
    this.found.forEach(({ name, path }, index) => {
      if (path === undefined) return;
      const { texts, packages } = filesOf(name, path, config.path);
      for (const file of texts.keys()) this.ownFiles.add(file);
      this.tools[`plugin ${index}`] = digest([...texts.values()].join("\0"));
      for (const [used, version] of packages) this.tools[`plugin ${index} ${used}`] = version;
    });
  }

  private checkFound(): void {
    const name = this.found.find(({ path }) => path === undefined)?.name;
    if (name === undefined) return;
    const advice = isRelative(name)
      ? "file. Correct the path, which is relative to the configuration"
      : "file or package. Install it";
    throw new WeftError(
      `${displayPath(this.config.path)}: "plugins" has "${name}", but there is no such ${advice}, or remove the entry.`,
    );
  }

  /** Returns `source` itself if no plugin changes it. */
  apply(path: string, source: WeaveInput): WeaveInput {
    if (this.ownFiles.has(path)) return source;
    this.checkFound();
    const { threadFor } = require("./plugin-thread") as typeof import("./plugin-thread");
    const changed = threadFor({
      root: this.config.root,
      plugins: this.found,
      tools: this.tools,
    }).run({ path, source });
    return changed ? { ...source, ...changed } : source;
  }
}
