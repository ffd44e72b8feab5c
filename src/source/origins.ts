/**
 * Follows an expression, through variables, properties, imports and calls, to the code that gives
 * its value.
 */
import type * as t from "@babel/types";
import { bindingsOf } from "./bindings";
import type { Loading, Locator } from "./locator";
import type { ModuleModel } from "./model";
import { oneOf } from "./one-of";
import { assignedExports, propertyOf } from "./properties";
import { isClass, isFunction, isMember, keyName, pathOf, unwrap } from "./syntax";
import { variableOf } from "./variable-origins";
import { walk } from "./walk";

/** Where an expression stands. */
export interface Context {
  readonly path: string;
  readonly module: ModuleModel;
  /** What the parameters around it were given, in the calls that led there. */
  readonly given?: ReadonlyMap<t.Node, Origin | undefined>;
}

/**
 * A class, function, literal or other expression that leads no further. A `Program` stands for its
 * module's exports.
 */
export interface Origin extends Context {
  readonly node: t.Node;
}

/** Helpers that hand back their first argument, or a copy of it. */
const TRANSPARENT = oneOf(`
  __importDefault __importStar __toESM __toCommonJS _interopRequireDefault _interopRequireWildcard
  _createClass Object[.](?:freeze|seal|assign)
`);

export class Origins {
  private readonly modules = new Map<string, ModuleModel>();
  private readonly open = new Map<t.Node, Set<string>>();

  constructor(
    private readonly read: (path: string) => ModuleModel,
    private readonly locate: Locator,
    start?: Context,
  ) {
    if (start) this.modules.set(start.path, start.module);
  }

  /** Gives undefined for a question that is already being asked, which ends cycles. */
  once<T>(node: t.Node, question: string, answer: () => T): T | undefined {
    const asked = this.open.get(node) ?? new Set();
    if (asked.has(question)) return undefined;
    this.open.set(node, asked.add(question));
    try {
      return answer();
    } finally {
      asked.delete(question);
    }
  }

  /**
   * The value of something that is assigned these. Compiled decorators assign a class again, which
   * leaves it that class.
   */
  agreed(values: readonly (Origin | undefined)[]): Origin | undefined {
    const known = values.filter((value) => value !== undefined);
    const [first] = known;
    if (!first || known.some(({ node }) => node !== first.node)) return undefined;
    return known.length === values.length || isClass(first.node) || isFunction(first.node)
      ? first
      : undefined;
  }

  /** The exports of the module that `specifier` names. `by` is left out for a declaration. */
  imported(specifier: string | undefined, from: Context, by?: Loading): Origin | undefined {
    if (specifier === undefined) return undefined;
    // In CommonJS, TypeScript compiles `import` and `export ... from` to `require`.
    const compiled = from.module.source.format === "commonjs" ? "require" : "import";
    const path = this.locate(specifier, from.path, by ?? compiled);
    if (path === undefined || /\.(?:json|node|wasm)$/.test(path)) return undefined;
    const module = this.modules.get(path) ?? this.read(path);
    this.modules.set(path, module);
    return { path, module, node: module.ast.program };
  }

  /** As `trace`, but a CommonJS module stands for what it assigns to `module.exports`. */
  of(expression: t.Node, context: Context): Origin | undefined {
    return this.settle(this.trace(expression, context));
  }

  settle(origin: Origin | undefined): Origin | undefined {
    if (origin?.node.type !== "Program") return origin;
    const isCommonJs = origin.node.sourceType !== "module";
    return (
      this.once(origin.node, "settle", () =>
        this.settle(
          assignedExports(this, origin) ??
            (isCommonJs ? propertyOf(this, origin, "default") : undefined),
        ),
      ) ?? origin
    );
  }

  trace(expression: t.Node, context: Context): Origin | undefined {
    const node = unwrap(expression);
    const bindings = bindingsOf(context.module);
    if (bindings.isModuleExports(node)) return { ...context, node: context.module.ast.program };
    if (isMember(node))
      return this.property(this.trace(node.object, context), keyName(node.property, node.computed));
    switch (node.type) {
      case "Identifier":
        return this.variable(node.name, node, context);
      case "TSQualifiedName":
        return this.property(this.trace(node.left, context), node.right.name);
      case "TSExternalModuleReference":
        return this.imported(node.expression.value, context, "require");
      case "ThisExpression": {
        const owner = bindings.staticThisAt(node);
        return owner && { ...context, node: owner };
      }
      case "AssignmentExpression":
        return node.operator === "=" ? this.trace(node.right, context) : undefined;
      case "SequenceExpression": {
        const last = node.expressions.at(-1);
        return last && this.trace(last, context);
      }
      case "AwaitExpression":
        return this.trace(node.argument, context);
      case "CallExpression":
        return this.call(node, context);
      default:
        return { ...context, node };
    }
  }

  property(object: Origin | undefined, key: string | undefined): Origin | undefined {
    return object && key !== undefined ? propertyOf(this, object, key) : undefined;
  }

  /** The variable `name` as seen from `at`. */
  variable(name: string, at: t.Node, context: Context): Origin | undefined {
    return variableOf(this, name, at, context);
  }

  /** What each parameter of `callee` is given by a call in `context`. */
  private givenTo(
    callee: Origin,
    parameters: readonly t.Node[],
    { arguments: args }: t.CallExpression,
    context: Context,
  ): Context["given"] {
    const given = new Map(callee.given);
    parameters.forEach((parameter, i) => {
      const argument = args[i];
      const fallback = parameter.type === "AssignmentPattern" ? parameter.right : undefined;
      if (argument) given.set(parameter, this.trace(argument, context));
      else given.set(parameter, fallback && this.trace(fallback, callee));
    });
    return given;
  }

  private call(node: t.CallExpression, context: Context): Origin | undefined {
    const [first] = node.arguments;
    const name =
      pathOf(node.callee)
        ?.join(".")
        .replace(/^tslib\w*\./, "") ?? "";
    if (first && (name === "require" || node.callee.type === "Import"))
      return this.imported(keyName(first, true), context, name === "require" ? name : "import");
    if (first && TRANSPARENT.test(name)) return this.trace(first, context);
    return this.once(node, "call", () => {
      const callee = this.of(node.callee, context);
      if (!callee || !isFunction(callee.node)) return undefined;
      const given = this.givenTo(callee, callee.node.params, node, context);
      const result = this.returned({ ...callee, given });
      // A function that makes a class is a mixin. What any other returns can depend on more than
      // its text.
      return result && (isClass(result.node) || isFunction(result.node)) ? result : undefined;
    });
  }

  /** What a function returns. */
  returned(fn: Origin | undefined): Origin | undefined {
    if (!fn || !isFunction(fn.node)) return undefined;
    const { body } = fn.node;
    const results: t.Node[] = body.type === "BlockStatement" ? [] : [body];
    walk(body, (node) => {
      if (node.type === "ReturnStatement" && node.argument) results.push(node.argument);
      return !isFunction(node);
    });
    return this.agreed(results.map((result) => this.trace(result, fn)));
  }
}
