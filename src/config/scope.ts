/** Which files are woven, and what each is called. */
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { WeftError } from "../errors";
import { globMatcher, matchesModule } from "../pointcut/names";
import { extensionOf, withoutExtension } from "../source/source-file";
import type { Config } from "./config";
import { below, matcherOf, pathPattern, toPosix, type PathPattern } from "./path-pattern";
import { displayPath } from "./read";

export interface FileName {
  /** Relative to the configuration, with forward slashes. */
  readonly file: string;
  /** As pointcuts know it. */
  readonly module: string;
}

/**
 * Tests files against an entry of `operators`: a glob or a folder, of modules or of paths from the
 * configuration.
 */
export function modulesUnder(entry: string): (name: FileName) => boolean {
  const glob = entry.replace(/^\.\/|\/+$/g, "");
  const globs = [glob, `${glob}/**`];
  globs.forEach(globMatcher);
  return ({ file, module }) =>
    globs.some((one) =>
      [module, withoutExtension(file)].some((name) =>
        matchesModule(one, { module: name, extension: extensionOf(file) }),
      ),
    );
}

/** Node reports a module by its real path, and the configuration may know it by a link. */
interface Link {
  readonly real: string;
  readonly written: string;
}

interface Rule extends PathPattern {
  readonly matches: (rest: string) => boolean;
  readonly links: readonly Link[];
}

const PACKAGE_ROOT = resolve(__dirname, "../..");
const OWN_CODE = ["dist", "bin", "loader"].map((name) => join(PACKAGE_ROOT, name));
const IN_PACKAGE = /(?:^|\/)node_modules\//;
const KEEPS_LINKS =
  process.env.NODE_PRESERVE_SYMLINKS === "1" ||
  `${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS}`.includes("--preserve-symlinks");

/** Node reports a module by its real path, unless it has been told to keep links. */
function realPathOf(reported: string): string {
  return KEEPS_LINKS && existsSync(reported) ? realpathSync(reported) : reported;
}

function isOwnCode(path: string): boolean {
  return OWN_CODE.some((own) => below(own, path) !== undefined);
}

/**
 * Packages are linked only at the top of `node_modules` or of a scope, so the search for links goes
 * no deeper there.
 */
function mayHoldLinks(folder: string): boolean {
  const name = basename(folder);
  return name[0] === "@" || (name[0] !== "." && !IN_PACKAGE.test(`${toPosix(folder)}/`));
}

/** The target of each link in a folder, such as the packages that pnpm and workspaces install. */
function linksIn(folder: string, ancestors: readonly string[]): Link[] {
  try {
    const real = realpathSync(folder);
    return ancestors.includes(real)
      ? []
      : readdirSync(folder, { withFileTypes: true }).flatMap((child) => {
          if (child.isFile()) return [];
          const path = join(folder, child.name);
          return [
            ...(child.isSymbolicLink() ? linkAt(path) : []),
            ...(mayHoldLinks(path) ? linksIn(path, [...ancestors, real]) : []),
          ];
        });
  } catch {
    // A file, or a folder that cannot be listed, has no links to follow.
    return [];
  }
}

function linkAt(path: string): Link[] {
  const real = existsSync(path) ? realpathSync(path) : path;
  return real === path ? [] : [{ real, written: path }];
}

function ruleFor(root: string, entry: string, withChildren: boolean): Rule {
  const pattern = pathPattern(root, entry);
  return {
    ...pattern,
    matches: matcherOf(pattern),
    links: [...linkAt(pattern.base), ...(withChildren ? linksIn(pattern.base, []) : [])],
  };
}

/** The path by which the rule matches the file, if it does. */
function matchedAs(rule: Rule, path: string): string | undefined {
  const test = (candidate: string): boolean => {
    const rest = below(rule.base, candidate);
    return rest !== undefined && rule.matches(rest);
  };
  if (test(path)) return path;
  for (const { real, written } of rule.links) {
    const candidate =
      below(real, path) === undefined ? undefined : written + path.slice(real.length);
    if (candidate !== undefined && test(candidate)) return candidate;
  }
  return undefined;
}

/** Including a package does not include the packages that are installed inside it. */
function stoppingAtPackages(rule: Rule): Rule {
  const entersPackages =
    (basename(rule.base) === "node_modules" && (rule.glob ?? "**").startsWith("**")) ||
    rule.glob?.includes("node_modules");
  return entersPackages
    ? rule
    : { ...rule, matches: (rest) => rule.matches(rest) && !IN_PACKAGE.test(rest) };
}

export class Scope {
  private readonly included: readonly Rule[];
  private readonly excluded: readonly Rule[];
  /** Loading a file asks about it several times in a row. */
  private latest: { readonly path: string; readonly name: FileName | undefined } | undefined;

  constructor(private readonly config: Config) {
    this.included = config.includePaths.map((entry) => {
      const rule = ruleFor(config.root, entry, true);
      if (existsSync(rule.base)) return stoppingAtPackages(rule);
      const remedy = IN_PACKAGE.test(entry)
        ? "Install the package"
        : existsSync(join(config.root, "node_modules", entry))
          ? `Write "node_modules/${entry}"`
          : "Correct the path";
      throw new WeftError(
        `${displayPath(config.path)}: "includePaths" has "${entry}", ` +
          `but ${rule.base} does not exist. ${remedy}, or remove the entry.`,
      );
    });
    this.excluded = config.excludePaths.map((entry) => ruleFor(config.root, entry, false));
  }

  /** The real folders and files under which everything in scope lies. */
  get roots(): string[] {
    return [
      ...new Set([
        this.config.appDir,
        ...this.included.flatMap(({ base, links }) => [
          realpathSync(base),
          ...links.map(({ real }) => real),
        ]),
      ]),
    ];
  }

  /** Names any file. `written` is the path by which the configuration knows it. */
  nameOf(path: string, written = path): FileName {
    const { root, appDir } = this.config;
    const file = below(root, path) ?? below(root, written) ?? toPosix(relative(root, written));
    const fromApp = below(appDir, written) ?? toPosix(relative(appDir, written));
    return { file, module: withoutExtension(fromApp.replace(/^(?:.*\/)?node_modules\//, "")) };
  }

  /** Names the file at this path, as Node reports it, if it is in scope. */
  find(path: string): FileName | undefined {
    if (this.latest?.path !== path) this.latest = { path, name: this.search(realPathOf(path)) };
    return this.latest.name;
  }

  /** Whether the file is out of scope although it is neither installed nor excluded. */
  overlooks(reported: string): boolean {
    const path = realPathOf(reported);
    if (IN_PACKAGE.test(toPosix(path)) || this.find(reported) || isOwnCode(path)) return false;
    return !this.excluded.some((rule) => matchedAs(rule, path));
  }

  private search(path: string): FileName | undefined {
    let written: string | undefined;
    for (const rule of this.included) written ??= matchedAs(rule, path);
    const inApp = below(this.config.appDir, path);
    if (written === undefined && (inApp === undefined || IN_PACKAGE.test(inApp))) return undefined;
    if (isOwnCode(path)) return undefined;
    const isExcluded = this.excluded.some(
      (rule) => matchedAs(rule, path) ?? (written && matchedAs(rule, written)),
    );
    return isExcluded ? undefined : this.nameOf(path, written);
  }
}
