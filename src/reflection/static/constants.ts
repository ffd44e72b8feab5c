/** Works out the value of an expression from the source alone. */
import type * as t from "@babel/types";
import { bindingsOf } from "../../source/bindings";
import { literalValue, NOT_LITERAL } from "../../source/literals";
import type { Context, Origin, Origins } from "../../source/origins";
import { isMember, keyName, memberKeyName, pathOf, unwrap } from "../../source/syntax";

const NUMBERS = { Math, Number } as unknown as Record<string, Record<string, unknown> | undefined>;

/** `Infinity`, `Math.PI` and the like. */
function globalValue(node: t.Node, { module }: Context): unknown {
  const [name, key, ...rest] = pathOf(node) ?? [];
  if (
    name === undefined ||
    rest.length > 0 ||
    bindingsOf(module).declarationsOf(name, node).length > 0
  )
    return NOT_LITERAL;
  if (key === undefined) return name === "NaN" || name === "Infinity" ? Number(name) : NOT_LITERAL;
  const value = NUMBERS[name]?.[key];
  return typeof value === "number" ? value : NOT_LITERAL;
}

function shortCircuits(operator: t.LogicalExpression["operator"], left: unknown): boolean {
  if (operator === "??") return left !== null && left !== undefined;
  return operator === "||" ? Boolean(left) : !left;
}

export class Constants {
  constructor(private readonly origins: Origins) {}

  /** `NOT_LITERAL` if it takes running code. */
  valueOf(expression: t.Node, context: Context): unknown {
    const node = unwrap(expression);
    if (node.type === "ArrayExpression") return this.array(node, context);
    if (node.type === "ObjectExpression") return this.object(node, context);
    try {
      return literalValue(node, (part) => this.lookUp(part, context));
    } catch (error) {
      // Such as `1n + 1`, which would throw when run too.
      if (error instanceof TypeError || error instanceof RangeError) return NOT_LITERAL;
      throw error;
    }
  }

  /** The value of what a name was traced to. */
  at(origin: Origin | undefined): unknown {
    const found = this.origins.settle(origin);
    return (
      (found &&
        this.origins.once(found.node, "value", () => ({
          value: this.valueOf(found.node, found),
        }))) || { value: NOT_LITERAL }
    ).value;
  }

  private array({ elements }: t.ArrayExpression, context: Context): unknown {
    const values = elements.flatMap((element) => {
      if (element?.type !== "SpreadElement")
        return [element ? this.valueOf(element, context) : undefined];
      const spread = this.valueOf(element.argument, context);
      return Array.isArray(spread) ? (spread as unknown[]) : [NOT_LITERAL];
    });
    return values.includes(NOT_LITERAL) ? NOT_LITERAL : values;
  }

  private object(node: t.ObjectExpression, context: Context): unknown {
    const call = bindingsOf(context.module).parentOf(node);
    const isMerged =
      call?.type === "CallExpression" &&
      call.arguments[0] === node &&
      pathOf(call.callee)?.join(".") === "Object.assign";
    if (isMerged) return NOT_LITERAL;
    const entries = node.properties.flatMap((part): unknown[][] => {
      if (part.type === "ObjectMethod") return [[NOT_LITERAL]];
      if (part.type === "ObjectProperty")
        return [
          [
            memberKeyName(part) ?? this.valueOf(part.key, context),
            this.valueOf(part.value, context),
          ],
        ];
      const spread = this.valueOf(part.argument, context);
      return spread === NOT_LITERAL ? [[spread]] : Object.entries(spread ?? {});
    });
    return entries.some((entry) => entry.includes(NOT_LITERAL))
      ? NOT_LITERAL
      : Object.fromEntries(entries);
  }

  private enumMember(member: t.TSEnumMember, context: Context): unknown {
    const { members } = bindingsOf(context.module).parentOf(member) as t.TSEnumDeclaration;
    const index = members.indexOf(member);
    const counted = members.findLastIndex(({ initializer }, i) => i <= index && initializer);
    const initializer = members[counted]?.initializer;
    const start = initializer ? this.valueOf(initializer, context) : 0;
    if (counted === index) return start;
    return typeof start === "number" ? start + index - Math.max(counted, 0) : NOT_LITERAL;
  }

  private lookUp(node: t.Node, context: Context): unknown {
    switch (node.type) {
      case "BigIntLiteral":
        return BigInt(node.value);
      case "RegExpLiteral":
        return new RegExp(node.pattern, node.flags);
      case "ConditionalExpression": {
        const test = this.valueOf(node.test, context);
        return test === NOT_LITERAL
          ? test
          : this.valueOf(test ? node.consequent : node.alternate, context);
      }
      case "LogicalExpression": {
        const left = this.valueOf(node.left, context);
        const decides = shortCircuits(node.operator, left);
        return left === NOT_LITERAL || decides ? left : this.valueOf(node.right, context);
      }
      case "TSEnumMember":
        return this.enumMember(node, context);
      case "TSEnumDeclaration": {
        const entries = node.members.map((member) => [
          keyName(member.id),
          this.at({ ...context, node: member }),
        ]);
        return entries.some(([, value]) => value === NOT_LITERAL)
          ? NOT_LITERAL
          : Object.fromEntries(entries);
      }
      default:
        return this.reference(node, context);
    }
  }

  private reference(node: t.Node, context: Context): unknown {
    const origin = this.origins.trace(node, context);
    if (origin) return origin.node === node ? NOT_LITERAL : this.at(origin);
    const list = isMember(node) ? this.origins.of(node.object, context) : undefined;
    if (!isMember(node) || !list || !/^(?:ArrayExpression|StringLiteral)$/.test(list.node.type))
      return globalValue(node, context);
    const items = this.at(list);
    const key = keyName(node.property, node.computed);
    return items !== NOT_LITERAL && key !== undefined && Object.hasOwn(items as object, key)
      ? (items as Record<string, unknown>)[key]
      : NOT_LITERAL;
  }
}
