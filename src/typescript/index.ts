import { basename } from "node:path";
import generate from "@babel/generator";
import * as t from "@babel/types";
import { pluginRunner } from "./babel-pass";
import { assignFields, prepareFields } from "./class-fields";
import { requireDynamicImports, toCommonJs } from "./commonjs";
import { nameSupply } from "./fresh-names";
import { recordOrigins } from "./locations";
import { normalise } from "./normalise";
import type { TypeScriptOptions } from "./options";
import { contains, copy } from "./tree";
import { lowerTypeScript } from "./typescript";
import { lowerUsing } from "./using";

export interface TranspileOptions {
  filename: string;
  /** Undefined for JavaScript, which needs only its decorators compiled. */
  typescript: TypeScriptOptions | undefined;
  toCommonJs: boolean;
}

export interface Transpiled {
  code: string;
  map: { version: 3; sources: string[]; names: string[]; mappings: string };
  /** The tree that was printed. A node has a `loc`, in the source, only if it was written there. */
  ast: t.File;
}

/**
 * Compiles TypeScript and decorators to JavaScript that behaves as tsc's does. The given tree is
 * left as it is.
 */
export function transpile(ast: t.File, source: string, options: TranspileOptions): Transpiled {
  const { typescript } = options;
  const origins = recordOrigins(ast);
  const run = pluginRunner(source, options.filename);
  const fresh = nameSupply(source);
  let file = copy(ast);

  if (typescript) {
    const isCommonJs = options.toCommonJs || file.program.sourceType !== "module";
    file = lowerTypeScript(file, { options: typescript, isCommonJs, run, fresh });
    prepareFields(file, typescript.useDefineForClassFields, fresh);
  }
  if (
    contains(file, (node) => node.type === "Decorator" || node.type === "ClassAccessorProperty")
  ) {
    origins.noteHoistedDecorators(file);
    file = run(file, [require("@babel/plugin-proposal-decorators"), { version: "2023-11" }]);
  }
  // Decorators wrap the initialisers of fields, so these move into the constructor only now.
  if (typescript && !typescript.useDefineForClassFields) assignFields(file);
  // Node 20 and 22 cannot run `using`, and one cache serves every version.
  if (contains(file, (node) => node.type === "VariableDeclaration" && node.kind.endsWith("using")))
    file = lowerUsing(file, run);
  if (options.toCommonJs && typescript?.module === "commonjs") requireDynamicImports(file, fresh);
  if (options.toCommonJs && file.program.sourceType === "module")
    file = toCommonJs(file, run, fresh);

  normalise(file);
  const name = basename(options.filename);
  const { code, map } = origins.print(file, () =>
    generate(
      file,
      {
        retainLines: true,
        compact: false,
        comments: false,
        importAttributesKeyword: "with",
        sourceMaps: true,
        sourceFileName: name,
      },
      source,
    ),
  );
  return {
    code,
    map: {
      version: 3,
      sources: [name],
      names: [...(map?.names ?? [])],
      mappings: map?.mappings ?? "",
    },
    ast: file,
  };
}
