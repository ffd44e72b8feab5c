/** Keeps the functions that a compiler wrote into a file away from wildcards. */
import type * as t from "@babel/types";
import { helperName } from "./compiled-outline";
import type { FunctionModel, ModuleModel } from "./model";

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Those of tsc and esbuild, less their two underscores. */
const DOUBLE = words(`
  addDisposableResource assign asyncDelegator asyncGenerator asyncValues await awaiter
  classPrivateFieldGet classPrivateFieldIn classPrivateFieldSet createBinding decorate
  disposeResources esDecorate exportStar extends generator importDefault importStar
  makeTemplateObject metadata param propKey read rest rewriteRelativeImportExtension runInitializers
  setFunctionName setModuleDefault spreadArray spreadArrays values
  accessCheck async asyncGen callDispose commonJS copyProps decorateClass decorateElement
  decorateParam decoratorContext decoratorMetadata decoratorStart defNormalProp esm expectFn export
  forAwait glob knownSymbol name objRest pow privateAdd privateGet privateIn privateMethod
  privateSet privateWrapper publicField reExport require restKey spreadProps spreadValues superGet
  superSet superWrapper template toCommonJS toESM typeError using yieldStar
`);

/** Those of SWC and Babel, less their underscore. Babel spells them in camel case. */
const SINGLE = words(`
  apply_decs_2203_r async_to_generator check_private_redeclaration class_apply_descriptor_get
  class_apply_descriptor_set class_call_check class_extract_field_descriptor class_private_field_get
  class_private_field_init class_private_field_set class_private_method_get
  class_private_method_init create_class export_star get_require_wildcard_cache
  interop_require_default interop_require_wildcard object_spread object_spread_props
  object_without_properties object_without_properties_loose ts_add_disposable_resource ts_decorate
  ts_dispose_resources ts_generator ts_metadata ts_param
`);

/** People use these names too, so they count only beside one of the others, or `__esModule`. */
const AMBIGUOUS = new Set(
  words(`
    _define_property _defineProperty _export _extends _identity _toPrimitive _toPropertyKey
    asyncGeneratorStep ownKeys
  `),
);

const camelCase = (name: string): string =>
  name.replace(/_[a-z]/g, (part) => part.slice(1).toUpperCase());

const HELPERS = new Set([
  ...DOUBLE.map((name) => `__${name}`),
  ...SINGLE.flatMap((name) => [`_${name}`, `_${camelCase(name)}`]),
]);

/** A bundler numbers the copies of a helper. */
const withoutNumber = (name: string): string => name.replace(/\$?\d+$/, "");

/** tsc and esbuild write `var __name = ...`. SWC and Babel declare functions. */
function declarationsIn({ body }: t.Program): { name: string; node: t.Node }[] {
  return body.flatMap((statement): { name: string; node: t.Node }[] => {
    const { type } = statement;
    if (type === "VariableDeclaration" && statement.kind === "var") {
      return statement.declarations.flatMap((node) =>
        node.id.type === "Identifier" && node.id.name.startsWith("__")
          ? { name: node.id.name, node }
          : [],
      );
    }
    const isDeclared = type === "FunctionDeclaration" || type === "ClassDeclaration";
    const name = isDeclared ? statement.id?.name : undefined;
    return name === undefined || name.startsWith("__") ? [] : [{ name, node: statement }];
  });
}

function keepOnly<T>(list: T[], isKept: (item: T) => boolean): void {
  let length = 0;
  for (const item of list) if (isKept(item)) list[length++] = item;
  list.length = length;
}

/** A helper is left to a pointcut that spells its name. What is inside it, and calls of it, go. */
export function hideHelpers(model: ModuleModel): void {
  const declared = declarationsIn(model.ast.program);
  const isCertain = (name: string): boolean => HELPERS.has(withoutNumber(name));
  const isCompiled =
    declared.some(({ name }) => isCertain(name)) || model.text.includes('"__esModule"');
  const helpers = declared.filter(
    ({ name }) => isCertain(name) || (isCompiled && AMBIGUOUS.has(name)),
  );
  const importsHelpers = /["'](?:tslib|@swc\/helpers)/.test(model.text);
  if (helpers.length === 0 && !importsHelpers) return;

  const names = new Set(helpers.map(({ name }) => withoutNumber(name)));
  const isOwn = ({ node }: { node?: t.Node }): boolean =>
    !node ||
    !helpers.some(
      (helper) =>
        Number(helper.node.start) <= Number(node.start) &&
        Number(node.end) <= Number(helper.node.end),
    );

  const named = model.functions.filter((fn) => !isOwn(fn) && names.has(withoutNumber(fn.name)));
  const byNameOnly = named.map((fn): FunctionModel => {
    const reach = { isUnnamed: true, passedTo: [], names: [{ name: fn.name }], annotations: [] };
    return { ...fn, reach };
  });
  keepOnly(model.functions, isOwn);
  keepOnly(model.types, isOwn);
  keepOnly(model.calls, (call) => {
    const callee = helperName(call.node) ?? "";
    const isImported = importsHelpers && isCertain(callee);
    return isOwn(call) && !names.has(callee) && !isImported;
  });
  const { unnamedFunctions } = model;
  model.unnamedFunctions = (which) => [...byNameOnly, ...unnamedFunctions(which).filter(isOwn)];
}
