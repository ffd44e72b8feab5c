/**
 * Loads the modules that every start needs from one file, which the build has packed them into.
 * Finding and reading some seventy files took longer than all else in a warm start. Each goes into
 * `require.cache` under its own path, so a later `require` of it, from a module that is not packed,
 * gets the same instance.
 */
import Module, { createRequire } from "node:module";
import { dirname, join, posix } from "node:path";

type Factory = (
  exports: unknown,
  require: unknown,
  module: Module,
  filename: string,
  dirname: string,
) => void;

/** By path from `dist`, without the extension. */
export type Pack = Readonly<Record<string, Factory>>;

export function requirePacked(pack: Pack, name: string): unknown {
  const filename = join(__dirname, "..", `${name}.js`);
  const known = require.cache[filename];
  if (known) return known.exports;

  const packed = Object.assign(new Module(filename), { filename, paths: module.paths });
  const requireFromHere = (request: string): unknown => {
    const path = request[0] === "." ? posix.join(posix.dirname(name), request) : undefined;
    const found =
      path && [path, `${path}/index`].find((candidate) => Object.hasOwn(pack, candidate));
    return found
      ? requirePacked(pack, found)
      : request.startsWith("node:")
        ? builtin(request)
        : packed.require(request);
  };
  const resolve = (request: string): string => createRequire(filename).resolve(request);
  require.cache[filename] = packed;
  pack[name]!(
    packed.exports,
    Object.assign(requireFromHere, { cache: require.cache, resolve }),
    packed,
    filename,
    dirname(filename),
  );
  packed.loaded = true;
  return packed.exports;
}

const builtins = new Map<string, unknown>();

function builtin(name: string): unknown {
  if (!builtins.has(name)) builtins.set(name, require(name));
  return builtins.get(name);
}
