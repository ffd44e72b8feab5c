// Reads the built typings as an editor does.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const HAS_MEMBERS = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias;
const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

function isPublic(declaration) {
  const hasPrivateName = declaration.name !== undefined && ts.isPrivateIdentifier(declaration.name);
  return !hasPrivateName && (ts.getCombinedModifierFlags(declaration) & HIDDEN) === 0;
}

/**
 * Gives each entry point's `specifier` and `exports`. An export has a `name`, the `file` that
 * declares it, its `doc` and its `members`, which have the first three too.
 */
export function readTypings(root) {
  const manifest = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
  const entries = Object.entries(manifest.exports).map(([subpath, target]) => ({
    specifier: path.posix.join(manifest.name, subpath),
    typings: target.types && path.join(root, target.types),
  }));
  const program = ts.createProgram(entries.map(({ typings }) => typings).filter(Boolean), {
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.esnext.d.ts"],
    types: [],
  });
  const checker = program.getTypeChecker();

  const fileOf = (declaration) => path.relative(root, declaration.getSourceFile().fileName);
  const isOurs = (declaration) => fileOf(declaration).startsWith(`dist${path.sep}`);
  const describe = (name, symbol) => ({
    name,
    file: fileOf(symbol.declarations[0]),
    doc: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
  });

  /** Inherited and static members too, and those of each alternative of a union. */
  function membersOf(symbol) {
    if (!(symbol.flags & HAS_MEMBERS)) return [];
    const declared = checker.getDeclaredTypeOfSymbol(symbol);
    const alternatives = declared.isUnion() ? declared.types : [declared];
    const statics = symbol.flags & ts.SymbolFlags.Class ? [checker.getTypeOfSymbol(symbol)] : [];
    const members = [...alternatives, ...statics].flatMap((type) => type.getProperties());
    return [...new Set(members)]
      .filter(({ declarations = [] }) => declarations.some((one) => isOurs(one) && isPublic(one)))
      .map((member) => describe(checker.symbolToString(member), member));
  }

  function exportsOf(typings) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(typings));
    if (!module) return [];
    // What `export =` gives is the default of an import.
    const whole = module.exports.get(ts.InternalSymbolName.ExportEquals);
    return (whole ? [whole] : checker.getExportsOfModule(module)).map((exported) => {
      const isAlias = exported.flags & ts.SymbolFlags.Alias;
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
      const name = whole ? "default" : exported.name;
      return { ...describe(name, symbol), members: membersOf(symbol) };
    });
  }

  return entries.map(({ specifier, typings }) => ({
    specifier,
    exports: typings ? exportsOf(typings) : [],
  }));
}
