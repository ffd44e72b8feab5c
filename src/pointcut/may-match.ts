/** Rules a file out by its path and text alone, so that it need not be parsed. It never rules out a file that could match. */
import { isExact } from "./match";
import { matchesModule } from "./names";
import type { ModuleName } from "./shadow";
import { nodesOf, ownerPattern, type MemberPointcut, type Names, type Pointcut, type TypePattern } from "./tree";

/** Whether a name that matches could be declared in `text`. */
function mentions(text: string, names: Names): boolean {
  return names.some((name) => name.split(/[*?]/).every((piece) => text.includes(piece) || "default".includes(piece) || "constructor" === piece))
    // An identifier can be spelt with escapes. One in a string or a regular expression, the usual case, is followed by neither.
    || /\\u(?:00[2-7][\da-f]|\{)[\w$\\{}]*\s*[(={]/i.test(text)
    || (names.some((name) => /[^\0-\x7f]/.test(name)) && text.includes("\\u"));
}

/** Whether the file could declare a class that `pattern` names, as opposed to a subclass of one. */
export function mayDeclare(pattern: TypePattern, home: ModuleName, text: string): boolean {
  return (matchesModule(pattern.module, home) || (pattern.subtypes && text.includes("implements"))) && mentions(text, pattern.names);
}

function mayHaveType(pattern: TypePattern, home: ModuleName, text: string): boolean {
  return mayDeclare(pattern, home, text) || (pattern.subtypes && (text.includes("extends") || text.includes("prototype") || text.includes("this")));
}

function mayHaveMember({ type, member }: MemberPointcut, home: ModuleName, text: string, inherited: boolean): boolean {
  if (type === "call") return mentions(text, member.names) && (!member.owner || mentions(text, member.owner.names.flatMap((name) => name.split("."))));
  const owner = ownerPattern(member);
  if (!owner) return matchesModule(member.module, home) && mentions(text, member.names);
  const derived = text.includes("extends");
  // A subclass that declares a field again takes over the parent's advice.
  if (type !== "execution") return mentions(text, member.names) && (derived || mayHaveType(owner, home, text));
  return mayHaveType(owner, home, text) && ((derived && (inherited || isExact(member))) || mentions(text, member.names));
}

export function mayMatch(pointcut: Pointcut, home: ModuleName, text: string): boolean {
  const test = (node: Pointcut): boolean => {
    switch (node.type) {
      case "execution": case "call": case "access": case "get": case "set":
        return mayHaveMember(node, home, text, asksForInherited(pointcut));
      case "initialization":
        return /\bnew\b/.test(text);
      case "staticinitialization":
        return text.includes("class") && mayHaveType(node.pattern, home, text);
      case "within":
        return mayHaveType(node.pattern, home, text);
      case "withinModule":
        return matchesModule(node.module, home);
      case "@execution":
        return mentions(text, node.names) || (asksForInherited(pointcut) && text.includes("extends"));
      case "@access": case "@within":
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
    const nodes = nodesOf(pointcut);
    const annotated = nodes.some((node) => node.type === "@execution");
    asks = nodes.some((node) => node.type === "matchInherited" || (annotated && node.type === "execution" && isExact(node.member)));
    asking.set(pointcut, asks);
  }
  return asks;
}
