/**
 * Follows an expression, through variables, properties, imports and calls, to the code that gives
 * its value.
 */
import type * as t from "@babel/types";
import { bindingsOf, type Write } from "./bindings";
import type { Loading, Locator } from "./locator";
import type { ModuleModel } from "./model";
import { assignedExports, propertyOf } from "./properties";
import {
  isClass,
  isFunction,
  isIdentifier,
  isMember,
  keyName,
  memberKeyName,
  pathOf,
  unwrap,
} from "./syntax";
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
const TRANSPARENT =
  /^(?:__import(?:Default|Star)|__to(?:ESM|CommonJS)|_interopRequire(?:Default|Wildcard)|_createClass|Object\.(?:freeze|seal|assign))$/;

/** Compilers set every export to `void 0` before they give it its value. */
function isPlaceholder(write: Write): boolean {
  const value = write.type === "AssignmentExpression" ? write.right : undefined;
  return value?.type === "AssignmentExpression"
    ? isPlaceholder(value)
    : value?.type === "UnaryExpression" && value.operator === "void";
}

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
      case "SequenceExpression":
        return this.trace(node.expressions.at(-1)!, context);
      case "AwaitExpression":
        return this.trace(node.argument, context);
      case "CallExpression":
        return this.call(node, context);
      default:
        return { ...context, node };
    }
  }

  private property(object: Origin | undefined, key: string | undefined): Origin | undefined {
    return object && key !== undefined ? propertyOf(this, object, key) : undefined;
  }

  /** The values that assignments give, to the variable `name` if they destructure. */
  written(writes: readonly Write[], context: Context, name = ""): (Origin | undefined)[] {
    return writes
      .filter((write) => !isPlaceholder(write))
      .map((write) => {
        if (write.type !== "AssignmentExpression" || write.operator !== "=") return undefined;
        return isMember(write.left)
          ? this.trace(write.right, context)
          : this.destructure(write.left, name, this.trace(write.right, context));
      });
  }

  /** The variable `name` as seen from `at`. */
  variable(name: string, at: t.Node, context: Context): Origin | undefined {
    const bindings = bindingsOf(context.module);
    const declarations = bindings.declarationsOf(name, at);
    const [first] = declarations;
    if (!first)
      return name === "exports" ? { ...context, node: context.module.ast.program } : undefined;
    if (isClass(first) || isFunction(first) || /^TS(?:Enum|Module)/.test(first.type))
      return { ...context, node: first };
    return this.once(first, name, () =>
      this.agreed([
        ...declarations
          .filter((node) => node.type !== "VariableDeclarator" || node.init)
          .map((node) => this.declared(node, name, context)),
        ...this.written(bindings.writesTo(name, first), context, name),
      ]),
    );
  }

  private declared(node: t.Node, name: string, context: Context): Origin | undefined {
    const bindings = bindingsOf(context.module);
    const parent = bindings.parentOf(node)!;
    if (node.type === "VariableDeclarator") {
      // A constant that leads nowhere, such as `Math.PI`, may still have a value.
      const asWritten =
        (parent as t.VariableDeclaration).kind === "const"
          ? { ...context, node: node.init! }
          : undefined;
      return this.destructure(node.id, name, this.trace(node.init!, context) ?? asWritten);
    }
    if (node.type === "TSImportEqualsDeclaration") return this.trace(node.moduleReference, context);
    if (parent.type === "ImportDeclaration") {
      const exports = this.imported(parent.source.value, context);
      if (node.type === "ImportSpecifier") return this.property(exports, keyName(node.imported));
      // Node makes all of a CommonJS module its default export.
      return node.type === "ImportDefaultSpecifier" &&
        exports?.module.ast.program.sourceType === "module"
        ? this.property(exports, "default")
        : exports;
    }
    if (!isFunction(parent)) return undefined;
    if (context.given?.has(node)) return this.destructure(node, name, context.given.get(node));
    const call = bindings.parentOf(parent);
    const argument =
      call?.type === "CallExpression" && call.callee === parent
        ? call.arguments[(parent.params as t.Node[]).indexOf(node)]
        : undefined;
    return argument && this.destructure(node, name, this.trace(argument, context));
  }

  private destructure(
    pattern: t.Node,
    name: string,
    value: Origin | undefined,
  ): Origin | undefined {
    if (pattern.type === "AssignmentPattern") return this.destructure(pattern.left, name, value);
    if (pattern.type !== "ObjectPattern") return isIdentifier(pattern, name) ? value : undefined;
    return pattern.properties
      .map((part) =>
        part.type === "ObjectProperty"
          ? this.destructure(part.value, name, this.property(value, memberKeyName(part)))
          : undefined,
      )
      .find(Boolean);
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
      const given = new Map(callee.given);
      callee.node.params.forEach((parameter, i) => {
        const argument = node.arguments[i];
        given.set(
          parameter,
          argument
            ? this.trace(argument, context)
            : parameter.type === "AssignmentPattern"
              ? this.trace(parameter.right, callee)
              : undefined,
        );
      });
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
