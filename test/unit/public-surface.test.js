// What programs may rely on. Add a line for each new name; to remove or rename one is a break.
import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { repository } from "../support/project.js";
import { commandsOf, exportsOf, variablesOf } from "../support/surface.js";

/** `types` are the names that exist only in the typings. */
const ENTRY_POINTS = {
  ".": {
    values: [
      "After",
      "AfterReturning",
      "AfterThrowing",
      "Around",
      "Aspect",
      "Before",
      "DeclareError",
      "DeclareParents",
      "DeclareWarning",
      "Pointcut",
      "advise",
    ],
    types: [
      "Advice",
      "AdviceHandle",
      "AdviceOptions",
      "Annotation",
      "ConstructorInvocation",
      "FieldAccess",
      "FunctionInvocation",
      "Invocation",
      "Joinpoint",
      "MethodInvocation",
      "StaticInitialization",
      "StaticPart",
    ],
  },
  "./mock": {
    values: ["PROCEED", "clean", "double", "func"],
    types: ["Double", "FunctionDouble", "Stub", "Stubs"],
  },
  "./aspects": {
    values: [
      "AccessDeniedError",
      "authorize",
      "cache",
      "log",
      "metrics",
      "policy",
      "retry",
      "trace",
      "transactional",
    ],
    types: [
      "AuthorizeOptions",
      "CacheAdvice",
      "CacheOptions",
      "EvictingOptions",
      "Eviction",
      "LogOptions",
      "MetricsOptions",
      "PolicyOptions",
      "Propagation",
      "RetryOptions",
      "TraceOptions",
      "TransactionalAdvice",
      "TransactionalOptions",
    ],
  },
  "./reflection": {
    values: [
      "ReflectionClass",
      "ReflectionConstant",
      "ReflectionField",
      "ReflectionFile",
      "ReflectionFunction",
      "ReflectionMethod",
      "ReflectionParameter",
      "Reflector",
      "getField",
      "reflectClass",
      "reflectFile",
      "setField",
    ],
    types: ["ClassMirror", "MethodOptions", "ReflectionAnnotation", "ReflectorOptions"],
  },
  "./compiler": {
    values: ["BuildError", "build", "weave"],
    types: [
      "BuildFailure",
      "BuildOptions",
      "BuildResult",
      "SourceMap",
      "WeaveOptions",
      "WeaveResult",
    ],
  },
  "./babel": {
    values: ["default"],
    types: [],
  },
  "./jest": { values: ["default"], types: [] },
  "./vite": { values: ["default"], types: [] },
  "./esbuild": { values: ["default"], types: [] },
  "./rollup": { values: ["default"], types: [] },
  "./webpack": { values: ["default"], types: [] },
  "./babel/jest-esm": {
    values: ["default"],
    types: [],
  },
};

/** Paths of the package that are loaded for their effect, or read as data. */
const OTHER_EXPORTS = [
  "./loader",
  "./required",
  "./babel/register",
  "./schema.json",
  "./package.json",
];

const CONFIGURATION_KEYS = [
  "$schema",
  "appDir",
  "includePaths",
  "excludePaths",
  "aspects",
  "cacheDir",
  "cacheFileMode",
  "prebuilt",
  "debug",
  "strict",
  "attach",
  "tsconfig",
  "open",
  "plugins",
  "operators",
];

const VARIABLES = ["WEFT_CONFIG", "WEFT_DEBUG", "WEFT_PREBUILT", "WEFT_PROBE"];

const PROBE_OPTIONS = [
  "-p, --pid <pid>",
  "-n, --count <n>",
  "--duration <time>",
  "--slower-than <time>",
  "--errors",
  "--json",
  "-o, --out <file>",
  "--include <path>",
];
const PREVIEW_OPTIONS = ["--depth <n>", "--redact <names>", "--no-redact"];

const COMMANDS = {
  weft: ["-c, --config <file>", "-v, --version", "-h, --help"],
  init: [],
  build: [],
  check: ["--json", "--strict"],
  "list [file]": ["--json"],
  "match <pointcut>": ["--json"],
  "show <file>": [],
  report: ["-o, --out <file>"],
  "watch [pointcut] [command...]": [...PROBE_OPTIONS, ...PREVIEW_OPTIONS],
  "trace [pointcut] [command...]": [...PROBE_OPTIONS, ...PREVIEW_OPTIONS],
  "top [pointcut] [command...]": PROBE_OPTIONS,
  clear: [],
  "help [command]": [],
};

const readJson = (file) => JSON.parse(fs.readFileSync(path.join(repository, file), "utf8"));

describe("the public surface", () => {
  const manifest = readJson("package.json");

  it("has these paths in the package, each with its files", () => {
    expect(manifest.exports).to.have.all.keys([...Object.keys(ENTRY_POINTS), ...OTHER_EXPORTS]);
    expect(manifest.bin).to.deep.equal({ weft: "bin/weft.js" });

    const filesOf = (entry) =>
      typeof entry === "string" ? [entry] : Object.values(entry).flatMap(filesOf);
    const isMissing = (file) => !fs.existsSync(path.join(repository, file));
    expect(filesOf(manifest.exports).filter(isMissing)).to.deep.equal([]);
  });

  for (const [name, { values, types }] of Object.entries(ENTRY_POINTS)) {
    it(`has these exports in ${path.posix.join(manifest.name, name)}`, () => {
      const actual = exportsOf(repository, manifest.exports[name]);
      expect(actual.values, "at run time").to.have.members(values);
      expect(actual.declared, "in the typings").to.have.members([...values, ...types]);
    });
  }

  it("has these configuration keys", () => {
    expect(readJson("schema.json").properties).to.have.all.keys(CONFIGURATION_KEYS);
  });

  it("has these environment variables", () => {
    expect(variablesOf(repository)).to.have.members(VARIABLES);
  });

  it("has these commands and flags", async () => {
    expect(await commandsOf(repository)).to.deep.equal(COMMANDS);
  });
});
