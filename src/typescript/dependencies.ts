/**
 * Works out which files the checker's answers came from. All that a file imports, directly or not,
 * would be simpler, but a warm start has to read each one.
 */
import { isBuiltin } from "node:module";
import { basename, dirname } from "node:path";
import type * as TypeScript from "typescript";
import { descendants } from "./outside-names";
import type { SharedProgram } from "./program";

type Node = TypeScript.Node;

const isInPackage = (path: string): boolean => path.includes("/node_modules/");

/**
 * Most places where the compiler looks for a file in vain are not worth a look at each start. A
 * package gains files only with a new version, and `a.d.b.ts` would describe a file named `a.b`.
 */
function mayAppear(path: string): boolean {
  return (
    !(isInPackage(path) && /\.(?:[cm]?[jt]sx?|json)$/.test(path)) && !/\.d\.[^./]+\.ts$/.test(path)
  );
}

export class Dependencies {
  /** Files that were read or looked for. A folder, whose listing counts, ends with a slash. */
  readonly paths = new Set<string>();
  /** False if the program has a file or an import in a state that the disk no longer has. */
  isCurrent = true;
  private readonly checker: TypeScript.TypeChecker;
  private readonly followed = new Set<TypeScript.Symbol>();
  private readonly followedFully = new Set<TypeScript.Symbol>();
  private readonly imports = new Set<Node>();

  constructor(
    private readonly shared: SharedProgram,
    private readonly program: TypeScript.Program,
    private readonly subject: TypeScript.SourceFile,
  ) {
    this.checker = program.getTypeChecker();
  }

  /** Notes all that decides what a name in the subject means. */
  add(name: TypeScript.Identifier): void {
    const { ts } = this.shared;
    const symbol = this.checker.getSymbolAtLocation(name);
    // An enum's member can be computed from constants, and those from others.
    const isInEnum = ts.findAncestor(name, ts.isEnumMember) !== undefined;
    const isMember = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
    if (symbol?.declarations?.length) this.follow(symbol, isInEnum);
    else if (!isMember) this.addGlobals();
  }

  /** A name that nothing declares would change its meaning if a declaration file came to. */
  private addGlobals(): void {
    for (const path of [this.subject.fileName, ...this.shared.listed]) {
      this.paths.add(`${dirname(path)}/`);
      const file = path.endsWith(".d.ts") && this.program.getSourceFile(path);
      if (!file) continue;
      const isGlobal =
        !this.shared.ts.isExternalModule(file) || /\bdeclare\s+global\b/.test(file.text);
      if (isGlobal) this.addFile(file);
    }
  }

  private addFile(file: TypeScript.SourceFile): void {
    if (file === this.subject || this.paths.has(file.fileName)) return;
    this.paths.add(file.fileName);
    if (this.shared.ts.sys.readFile(file.fileName) !== file.text) this.isCurrent = false;
  }

  /** `fully` is for a symbol inside another type, such as `Row["id"]`, where its members count. */
  private follow(symbol: TypeScript.Symbol, fully: boolean): void {
    const seen = fully ? this.followedFully : this.followed;
    if (seen.has(symbol)) return;
    seen.add(symbol);

    const declarations = symbol.declarations ?? [];
    const isLibrary = (node: Node) => this.program.isSourceFileDefaultLibrary(node.getSourceFile());
    if (declarations.some(isLibrary)) return;
    for (const declaration of declarations) {
      this.addFile(declaration.getSourceFile());
      this.addImportOf(declaration, symbol.name);
      for (const part of this.partsThatCount(declaration, fully)) this.followAllIn(part);
    }
    const isAlias = symbol.flags & this.shared.ts.SymbolFlags.Alias;
    const target = isAlias ? this.checker.getImmediateAliasedSymbol(symbol) : undefined;
    if (target) this.follow(target, fully);
  }

  private partsThatCount(declaration: Node, fully: boolean): readonly Node[] {
    const { ts } = this.shared;
    if (ts.isSourceFile(declaration) || ts.isModuleDeclaration(declaration)) return [];
    // An import or export is followed as an alias.
    if (ts.isImportOrExportSpecifier(declaration) || ts.isExportAssignment(declaration)) return [];
    if (ts.isImportClause(declaration) || ts.isNamespaceImport(declaration)) return [];
    if (ts.isClassLike(declaration) || ts.isInterfaceDeclaration(declaration)) {
      // The types of a package lead to most of its other types.
      const isInstalled = isInPackage(declaration.getSourceFile().fileName);
      if (fully && !isInstalled) return [declaration];
      // What an interface extends can make it an array or a function. A class stays a class.
      return ts.isClassLike(declaration) ? [] : (declaration.heritageClauses ?? []);
    }
    const isValue =
      ts.isVariableDeclaration(declaration) ||
      ts.isFunctionLike(declaration) ||
      ts.isClassElement(declaration) ||
      ts.isObjectLiteralElement(declaration);
    return isValue && !fully ? [] : [declaration];
  }

  private followAllIn(root: Node): void {
    const { ts } = this.shared;
    for (const node of descendants(ts, root)) {
      if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
        this.addImport(node.argument.literal, undefined);
      }
      const symbol = ts.isIdentifier(node) && this.checker.getSymbolAtLocation(node);
      if (symbol) this.follow(symbol, true);
    }
  }

  /** If the declaration is part of an `import` or an `export ... from`, notes where that leads. */
  private addImportOf(declaration: Node, localName: string): void {
    const { ts } = this.shared;
    if (ts.isImportEqualsDeclaration(declaration)) {
      const { moduleReference } = declaration;
      if (ts.isExternalModuleReference(moduleReference)) {
        this.addImport(moduleReference.expression, undefined);
      }
      return;
    }
    const statement =
      ts.findAncestor(declaration, ts.isImportDeclaration) ??
      ts.findAncestor(declaration, ts.isExportDeclaration);
    if (!statement?.moduleSpecifier) return;
    const isNamed = ts.isImportSpecifier(declaration) || ts.isExportSpecifier(declaration);
    const name = isNamed ? (declaration.propertyName?.text ?? localName) : undefined;
    this.addImport(statement.moduleSpecifier, name);
  }

  /** Notes the module, and those through whose `export *` the name comes: all, if it has none. */
  private addImport(specifier: Node, name: string | undefined, seen = new Set<Node>()): void {
    const { ts } = this.shared;
    if (!ts.isStringLiteralLike(specifier) || seen.has(specifier)) return;
    seen.add(specifier);
    this.addResolution(specifier);
    const file = this.checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
    if (!file) return;
    this.addFile(file);

    const stars = file.statements
      .filter(ts.isExportDeclaration)
      .flatMap(({ exportClause, moduleSpecifier }) =>
        exportClause ? [] : (moduleSpecifier ?? []),
      );
    const isFound = name !== undefined && this.exports(specifier, name);
    for (const star of stars) {
      if (!isFound || this.exports(star, name)) this.addImport(star, name, seen);
    }
  }

  private exports(specifier: Node, name: string): boolean {
    const module = this.checker.getSymbolAtLocation(specifier);
    return module !== undefined && !!this.checker.tryGetMemberInModuleExports(name, module);
  }

  /** Resolves the import again, to see each place where a new file would change the answer. */
  private addResolution(specifier: TypeScript.StringLiteralLike): void {
    if (this.imports.has(specifier) || isBuiltin(specifier.text)) return;
    this.imports.add(specifier);
    const { shared } = this;
    const { sys } = shared.ts;
    const looked: string[] = [];
    const host: TypeScript.ModuleResolutionHost = {
      ...sys,
      fileExists(path) {
        looked.push(path);
        return sys.fileExists(path);
      },
      directoryExists(path) {
        const exists = sys.directoryExists(path);
        // Most folders have no node_modules, and how many lie above a project depends on where it
        // is.
        if (!exists && basename(path) !== "node_modules") looked.push(path.replace(/\/$/, ""));
        return exists;
      },
    };
    const importer = specifier.getSourceFile().fileName;
    const now = shared.resolve(specifier.text, importer, host)?.resolvedFileName;
    if (now !== shared.resolved(specifier.text, importer)?.resolvedFileName) this.isCurrent = false;
    const file = now === undefined ? undefined : this.program.getSourceFile(now);
    if (file) this.addFile(file);
    for (const path of looked) {
      const counts = now === undefined || mayAppear(path) || sys.fileExists(path);
      if (counts && sys.directoryExists(dirname(path))) this.paths.add(path);
    }
  }
}
