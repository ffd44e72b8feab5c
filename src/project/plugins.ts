/** The Babel plugins of a configuration. They are loaded only when a file has to be woven. */
import { isAbsolute, relative } from "node:path";
import { digest } from "../cache/digest";
import type { Config } from "../config/config";
import { toPosix } from "../config/path-pattern";
import { displayPath } from "../config/read";
import { WeftError } from "../errors";
import { isRelative } from "../source/locate";
import type { WeaveInput } from "../weaver/weave";
import { filesOf, findPlugin, type InstalledPlugin } from "./plugin-files";

/** It has no path if a prebuilt application was deployed without it. */
type ListedPlugin = Omit<InstalledPlugin, "path"> & { readonly path?: string };

export class Plugins {
  /** The names and options, for the cache key. */
  readonly key: string;
  /** Their code and the versions of their packages, which a prebuilt application need not ship. */
  readonly tools: Record<string, string | undefined> = {};
  private readonly listed: readonly ListedPlugin[];
  private readonly ownFiles = new Set<string>();

  constructor(private readonly config: Config) {
    this.listed = config.plugins.map((entry) => {
      const [name, options = {}] = typeof entry === "string" ? [entry] : entry;
      return { name, options, path: findPlugin(name, config.root, config.path) };
    });
    if (!config.prebuilt) this.requireInstalled();

    // The key must be the same wherever the project is copied to.
    const portable = (name: string): string =>
      isAbsolute(name) ? toPosix(relative(config.root, name)) : name;
    this.key = JSON.stringify(this.listed.map(({ name, options }) => [portable(name), options]));

    this.listed.forEach(({ name, path }, index) => {
      if (path === undefined) return;
      const { texts, packages } = filesOf(name, path, config.path);
      for (const file of texts.keys()) this.ownFiles.add(file);
      this.tools[`plugin ${index}`] = digest([...texts.values()].join("\0"));
      for (const [used, version] of packages) this.tools[`plugin ${index} ${used}`] = version;
    });
  }

  private requireInstalled(): InstalledPlugin[] {
    return this.listed.map(({ name, options, path }) => {
      if (path !== undefined) return { name, options, path };
      const problem = isRelative(name)
        ? "there is no such file. Correct the path, which is relative to the configuration"
        : "there is no such file or package. Install it";
      const file = displayPath(this.config.path);
      throw new WeftError(`${file}: "plugins" has "${name}", but ${problem}, or remove the entry.`);
    });
  }

  /** Returns `source` itself if no plugin changes it. */
  apply(path: string, source: WeaveInput): WeaveInput {
    if (this.ownFiles.has(path)) return source;
    const plugins = this.requireInstalled();
    const { threadFor } = require("./plugin-thread") as typeof import("./plugin-thread");
    const thread = threadFor({ root: this.config.root, plugins, tools: this.tools });
    const changed = thread.run({ path, source });
    return changed ? { ...source, ...changed } : source;
  }
}
