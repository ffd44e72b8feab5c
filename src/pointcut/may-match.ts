/**
 * Rules a file out by its path and text alone, so that it need not be parsed. It never rules out a
 * file that could match.
 */
import { isExact } from "./match";
import { matchesModule, matchesName } from "./names";
import type { ModuleName } from "./shadow";
import {
  nodesOf,
  ownerPattern,
  type MemberPointcut,
  type Names,
  type Pointcut,
  type TypePattern,
} from "./tree";

const ESCAPE = /\\(?:u\{([\da-f]+)\}|u([\da-f]{4})|x([\da-f]{2}))/gi;
/**
 * Names that a join point can have although its file never spells them, with what the file must
 * spell instead.
 */
const IMPLIED: readonly (readonly [name: string, sign: string])[] = [
  ["default", ""],
  ["constructor", ""],
  ["require", "createRequire"],
];

let last = { text: "", unescaped: "" };

/**
 * A name can be spelt with escapes. Every pointcut asks about the same text in turn, so the latest
 * answer is kept.
 */
function unescaped(text: string): string {
  if (!text.includes("\\")) return text;
  if (last.text !== text) {
    const character = (_: string, ...digits: string[]): string =>
      String.fromCodePoint(
        Math.min(parseInt(digits[0] ?? digits[1] ?? digits[2] ?? "", 16), 0x10ffff),
      );
    last = { text, unescaped: text.replace(ESCAPE, character) };
  }
  return last.unescaped;
}

/** Whether a name that matches could be declared in `text`. */
function mentions(text: string, names: Names): boolean {
  return (
    names.some((name) =>
      name.split(/[*?]/).every((piece) => text.includes(piece) || unescaped(text).includes(piece)),
    ) || IMPLIED.some(([name, sign]) => matchesName(names, name) && text.includes(sign))
  );
}

/** Whether the file could declare a class that `pattern` names, as opposed to a subclass of one. */
export function mayDeclare(pattern: TypePattern, location: ModuleName, text: string): boolean {
  return (
    (matchesModule(pattern.module, location) ||
      (pattern.subtypes && text.includes("implements"))) &&
    mentions(text, pattern.names)
  );
}

/** Any function may turn out to be a subclass, so `+` rules nothing out. */
function mayHaveType(pattern: TypePattern, location: ModuleName, text: string): boolean {
  return pattern.subtypes || mayDeclare(pattern, location, text);
}

function mayHaveMember(
  { type, member }: MemberPointcut,
  location: ModuleName,
  text: string,
  inherited: boolean,
): boolean {
  if (type === "call")
    return (
      mentions(text, member.names) &&
      (!member.owner ||
        mentions(
          text,
          member.owner.names.flatMap((name) => name.split(".")),
        ))
    );
  const owner = ownerPattern(member);
  if (!owner) return matchesModule(member.module, location) && mentions(text, member.names);
  const derived = text.includes("extends");
  // A subclass that declares a field again takes over the parent's advice.
  if (type !== "execution")
    return mentions(text, member.names) && (derived || mayHaveType(owner, location, text));
  return (
    mayHaveType(owner, location, text) && ((derived && inherited) || mentions(text, member.names))
  );
}

export function mayMatch(pointcut: Pointcut, location: ModuleName, text: string): boolean {
  const test = (node: Pointcut): boolean => {
    switch (node.type) {
      case "execution":
      case "call":
      case "access":
      case "get":
      case "set":
        return mayHaveMember(node, location, text, asksForInherited(pointcut));
      case "imports":
        return /import|export|require|getBuiltinModule/i.test(text);
      case "passedTo":
        return mentions(text, node.member.names);
      case "returnedBy":
        return mayHaveMember({ ...node, type: "execution" }, location, text, false);
      case "initialization":
        return /\bnew\b/.test(text);
      case "staticinitialization":
        return (
          text.includes("class") &&
          (mayDeclare(node.pattern, location, text) ||
            (node.pattern.subtypes && text.includes("extends")))
        );
      case "within":
        return mayHaveType(node.pattern, location, text);
      case "withinModule":
        return matchesModule(node.module, location);
      case "@execution":
        return (
          mentions(text, node.names) || (asksForInherited(pointcut) && text.includes("extends"))
        );
      case "@access":
      case "@within":
        return mentions(text, node.names);
      case "matchInherited":
        return text.includes("extends");
      case "not":
        return node.operand.type !== "withinModule" || !test(node.operand);
      case "and":
        return node.operands.every(test);
      case "or":
        return node.operands.some(test);
      default:
        return true;
    }
  };
  return test(pointcut);
}

const asking = new WeakMap<Pointcut, boolean>();

/** Whether any part of the expression can select an inherited method. */
export function asksForInherited(pointcut: Pointcut): boolean {
  let asks = asking.get(pointcut);
  if (asks === undefined) {
    asks = nodesOf(pointcut).some(
      (node) =>
        node.type === "matchInherited" || (node.type === "execution" && isExact(node.member)),
    );
    asking.set(pointcut, asks);
  }
  return asks;
}
