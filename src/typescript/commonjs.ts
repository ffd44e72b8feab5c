/** Two things that a module needs in order to be woven and run as CommonJS. */
import type * as TypeScript from "typescript";
import type { Compiler } from "./installation";

const IMPORT_META = "__importMeta";

/**
 * tsc refuses `import.meta` in CommonJS, but tsx allows it, and such a file has to keep running.
 */
const IMPORT_META_HELPER = `function ${IMPORT_META}() {
  const url = module.require("node:url").pathToFileURL(module.filename).href;
  return ${IMPORT_META}.value ??= { url, filename: module.filename, dirname: module.path };
}
`;

export function withImportMeta(code: string): string {
  return code.includes(`${IMPORT_META}()`) ? `${code}\n${IMPORT_META_HELPER}` : code;
}

/**
 * `import(x)` becomes `((specifier) => import(specifier))(x)`. The compiler turns the inner call
 * into a `require`, and the outer one is left for a `call` pointcut.
 */
function keepAsCall(ts: Compiler, call: TypeScript.CallExpression): TypeScript.Node {
  const { factory } = ts;
  const specifier = factory.createIdentifier("specifier");
  const parameter = factory.createParameterDeclaration(undefined, undefined, specifier);
  const load = factory.createCallExpression(call.expression, undefined, [specifier]);
  const loader = factory.createArrowFunction(
    [],
    undefined,
    [parameter],
    undefined,
    undefined,
    load,
  );
  const outer = factory.createCallExpression(loader, undefined, call.arguments);
  return ts.setTextRange(ts.setOriginalNode(outer, call), call);
}

/** To run before the compiler's own transformers. */
export function prepareForCommonJs(
  ts: Compiler,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const { ImportKeyword } = ts.SyntaxKind;
  return (context) => (file) => {
    if (!/\bimport\s*[.(/]/.test(file.text)) return file;
    const requiresImports = context.getCompilerOptions().module === ts.ModuleKind.CommonJS;
    const visit = (written: TypeScript.Node): TypeScript.Node => {
      if (ts.isMetaProperty(written) && written.keywordToken === ImportKeyword) {
        const helper = ts.factory.createIdentifier(IMPORT_META);
        return ts.factory.createCallExpression(helper, undefined, []);
      }
      const node = ts.visitEachChild(written, visit, context);
      const isImport = ts.isCallExpression(node) && node.expression.kind === ImportKeyword;
      return isImport && requiresImports ? keepAsCall(ts, node) : node;
    };
    return ts.visitEachChild(file, visit, context);
  };
}
