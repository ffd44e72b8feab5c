import { template } from "@babel/core";
import * as t from "@babel/types";
import type { RunPlugins } from "./babel-pass";
import type { FreshName } from "./fresh-names";
import { mark } from "./tree";

/** The priority that Babel gives to the statements it puts at the head of a module. */
const HEADER = 3;

/**
 * Turns `import` and `export` into `require` and `exports`. Babel hoists each `require`, but tsc
 * leaves it where the import was, and programs rely on that to set up their environment between two
 * imports. So each is put back.
 */
export function toCommonJs(input: t.File, run: RunPlugins, fresh: FreshName): t.File {
  input.program.body = input.program.body.flatMap((statement) => {
    if (!("source" in statement) || !statement.source) return statement;
    return [
      Object.assign(mark(t.emptyStatement(), "wasImport"), { loc: statement.loc }),
      ...splitNamespaceExport(statement, fresh),
    ];
  });
  provideImportMeta(input, fresh);
  const file = run(input, [
    require("@babel/plugin-transform-modules-commonjs"),
    { allowTopLevelThis: true },
  ]);

  const { body } = file.program;
  const loads = new Map(body.filter(isPlace).map(({ loc }) => [loc, [] as t.Statement[]]));
  let load: t.Statement[] | undefined;
  // The `require` has the location of its import; the statements that re-export from it follow,
  // with none.
  const rest = body.filter((statement) => {
    if ((statement as { _blockHoist?: number })._blockHoist !== HEADER) return true;
    if (statement.loc) load = loads.get(statement.loc);
    load?.push(statement);
    return !load;
  });
  file.program.body = rest.flatMap((statement) =>
    isPlace(statement) ? loads.get(statement.loc)! : statement,
  );
  return file;
}

/**
 * tsc refuses `import.meta` in CommonJS, but tsx allows it, and a file that is woven beside tsx has
 * to keep running.
 */
function provideImportMeta(file: t.File, fresh: FreshName): void {
  let name: string | undefined;
  t.traverseFast(file, (node) => {
    if (node.type === "MetaProperty" && node.meta.name === "import")
      Object.assign(node, t.identifier((name ??= fresh("_importMeta"))));
  });
  if (!name) return;
  file.program.body.unshift(template.statement.ast`
    const ${name} = { url: module.require("node:url").pathToFileURL(module.filename).href, filename: module.filename, dirname: module.path };
  `);
}

/**
 * With `"module": "commonjs"`, `import()` is a deferred `require`, which finds other files and
 * gives another `default`.
 */
export function requireDynamicImports(file: t.File, fresh: FreshName): void {
  let name: string | undefined;
  t.traverseFast(file, (node) => {
    if (node.type === "CallExpression" && node.callee.type === "Import")
      node.callee = t.identifier((name ??= fresh("_import")));
  });
  if (!name) return;
  file.program.body.push(template.statement.ast`
    async function ${name}(specifier) {
      const loaded = require(String(await specifier));
      return loaded?.__esModule ? loaded : { ...loaded, default: loaded };
    }
  `);
}

function isPlace(statement: t.Statement): boolean {
  return statement.extra?.wasImport === true;
}

/**
 * Babel's plugin does not take `export * as name from "x"`, so that becomes an import and an
 * export.
 */
function splitNamespaceExport(statement: t.Statement, fresh: FreshName): t.Statement[] {
  if (statement.type !== "ExportNamedDeclaration" || !statement.source) return [statement];
  const [specifier] = statement.specifiers;
  if (specifier?.type !== "ExportNamespaceSpecifier") return [statement];
  const name = fresh("_namespace");
  const load = t.importDeclaration(
    [t.importNamespaceSpecifier(t.identifier(name))],
    statement.source,
  );
  load.loc = statement.loc;
  return [
    load,
    t.exportNamedDeclaration(null, [t.exportSpecifier(t.identifier(name), specifier.exported)]),
  ];
}
