/** The places where a module loads another. Rules can forbid them, but they are not join points. */
import type * as t from "@babel/types";
import type { Shadow } from "../pointcut/shadow";
import { referencesIn } from "./function-facts";
import { literalValue } from "./literals";
import type { CallModel, ModuleModel, TypeModel } from "./model";
import { locatorIn } from "./shadows";
import { loadsModule, moduleNamesOf } from "./signatures";
import { lineOf } from "./syntax";

interface Load {
  readonly specifier: string;
  readonly node: t.Node;
  readonly types: readonly TypeModel[];
}

function isOnlyType(node: t.Node): boolean {
  if ("importKind" in node && node.importKind === "type") return true;
  if ("exportKind" in node && node.exportKind === "type") return true;
  const specifiers: readonly t.Node[] = ("specifiers" in node && node.specifiers) || [];
  return specifiers.length > 0 && specifiers.every(isOnlyType);
}

function declaredSpecifier(statement: t.Statement): string | undefined {
  if (isOnlyType(statement)) return undefined;
  if ("source" in statement) return statement.source?.value;
  if (statement.type !== "TSImportEqualsDeclaration") return undefined;
  const { moduleReference } = statement;
  return "expression" in moduleReference ? moduleReference.expression.value : undefined;
}

function calledSpecifier({ node }: CallModel, model: ModuleModel): string | undefined {
  if (node.type !== "CallExpression" && node.type !== "OptionalCallExpression") return undefined;
  const [first] = node.arguments;
  // What only the running program knows stands for any one name, as in `../db/${table}.js`.
  const specifier = first && literalValue(first, () => "*");
  if (typeof specifier !== "string" || specifier === "*") return undefined;
  if (node.callee.type === "Import") return specifier;
  if (!/require|getBuiltinModule/i.test(model.text)) return undefined;
  const callee = referencesIn(model).get(node);
  return callee && loadsModule(callee) ? specifier : undefined;
}

function loadsOf(model: ModuleModel): Load[] {
  const declared = model.ast.program.body.flatMap((node) => {
    const specifier = declaredSpecifier(node);
    return specifier === undefined ? [] : [{ specifier, node, types: [] }];
  });
  const called = model.calls.flatMap((call) => {
    const specifier = calledSpecifier(call, model);
    return specifier === undefined ? [] : [{ specifier, node: call.node, types: call.place.types }];
  });
  return [...declared, ...called];
}

/** One for each `import`, `export ... from`, `require` and `import()` that is more than a type. */
export function importShadowsOf(model: ModuleModel): Shadow[] {
  const locate = locatorIn(model);
  return loadsOf(model).map(({ specifier, node, types }) => {
    const [imported] = moduleNamesOf(specifier, model.source.module);
    return locate("call", types, { name: "import", line: lineOf(node), imported }).shadow;
  });
}
