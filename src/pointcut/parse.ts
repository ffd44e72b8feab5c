import { didYouMean } from "../nearest";
import { parseMemberPattern, parseModules, parseNames, parseTypePattern } from "./parse-pattern";
import { Scanner } from "./scanner";
import type { MemberPointcut, Pointcut } from "./tree";

export const MAX_LENGTH = 10_000;
export const MAX_DEPTH = 100;

const IDENTIFIER = /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;

type Designator = (scanner: Scanner, depth: number) => Pointcut;

const member =
  (type: MemberPointcut["type"]): Designator =>
  (scanner) => ({ type, member: parseMemberPattern(scanner, type) });
const annotated =
  (type: "@execution" | "@access" | "@within"): Designator =>
  (scanner) => {
    // Go! AOP names an annotation with its namespace; here only the name counts.
    scanner.take(/\s*@?(?:[\w\\]*\\)?/y);
    return { type, names: parseNames(scanner, "an annotation name") };
  };
const flow =
  (type: "cflow" | "cflowbelow"): Designator =>
  (scanner, depth) => ({ type, operand: parseOr(scanner, depth + 1) });

const DESIGNATORS = new Map<string, Designator>([
  ["execution", member("execution")],
  ["call", member("call")],
  ["passedTo", member("passedTo")],
  ["returnedBy", member("returnedBy")],
  ["imports", (scanner) => ({ type: "imports", modules: parseModules(scanner) })],
  ["access", member("access")],
  ["get", member("get")],
  ["set", member("set")],
  ["initialization", (scanner) => ({ type: "initialization", pattern: parseTypePattern(scanner) })],
  [
    "staticinitialization",
    (scanner) => ({ type: "staticinitialization", pattern: parseTypePattern(scanner) }),
  ],
  [
    "within",
    (scanner) => {
      const pattern = parseTypePattern(scanner);
      const anyName = !pattern.subtypes && pattern.names.length === 1;
      if (anyName && pattern.module !== undefined && /^\*+$/.test(pattern.names.join("")))
        return { type: "withinModule", module: pattern.module };
      return anyName && pattern.names[0] === "**"
        ? { type: "withinModule", module: "**" }
        : { type: "within", pattern };
    },
  ],
  ["@execution", annotated("@execution")],
  ["@annotation", annotated("@execution")],
  ["@access", annotated("@access")],
  ["@within", annotated("@within")],
  ["cflow", flow("cflow")],
  ["cflowbelow", flow("cflowbelow")],
  ["matchInherited", () => ({ type: "matchInherited" })],
]);

/** An aspect may have a named pointcut of such a name, which empty parentheses refer to. */
const ALSO_NAMES = new Set(["passedTo", "returnedBy", "imports"]);

/** What to do instead of a designator that Go! AOP or AspectJ has. */
const ELSEWHERE = new Map([
  ["dynamic", " Advise the Proxy trap that makes such methods, as in execution(handler->get(*))."],
  ["args", " Test getArguments() in the advice."],
  ["this", " Use within(Class+), or test getThis() in the advice."],
  ["target", " Use execution(Class+->name(*)), or test getThis() in the advice."],
  ["withincode", " Use within(), or cflow(execution(...))."],
]);

export function isDesignator(word: string): boolean {
  return DESIGNATORS.has(word);
}

function parsePrimary(scanner: Scanner, depth: number): Pointcut {
  if (depth > MAX_DEPTH)
    scanner.fail(`it is nested more than ${MAX_DEPTH} levels deep. Flatten it.`);
  if (scanner.eat("!")) return { type: "not", operand: parsePrimary(scanner, depth + 1) };
  if (scanner.eat("(")) {
    const inner = parseOr(scanner, depth + 1);
    scanner.expect(")", '"&&", "||" or ")"');
    return inner;
  }

  const start = scanner.offset;
  const at = scanner.eat("@") ? "@" : "";
  // Go! AOP names another aspect with its namespace.
  if (!at) scanner.take(/[\w\\]*\\(?=\w+\s*->)/y);
  const word =
    at +
    (scanner.take(IDENTIFIER) ??
      scanner.expected('a designator such as execution(...), a named pointcut, "!" or "("'));
  if (!at && scanner.eat("->")) {
    scanner.skipSpace();
    const name = scanner.take(IDENTIFIER) ?? scanner.expected("the name of a pointcut");
    if (scanner.eat("("))
      scanner.expect(")", `")" (to select a method, write execution(${word}->${name}(*)))`);
    return word === "$this"
      ? { type: "reference", name }
      : { type: "reference", aspect: word, name };
  }

  const designator = DESIGNATORS.get(word);
  scanner.expect(
    "(",
    designator
      ? `"(" after ${word}`
      : '"(" (a pointcut is a designator such as execution(...), or a named one such as trades())',
  );
  if (ALSO_NAMES.has(word) && scanner.eat(")")) return { type: "reference", name: word };
  if (designator) {
    const pointcut = designator(scanner, depth);
    scanner.expect(")", `")" to close ${word}(`);
    return pointcut;
  }
  if (!at && scanner.eat(")")) return { type: "reference", name: word };
  const known = [...DESIGNATORS.keys()];
  const hint =
    ELSEWHERE.get(word) ?? (didYouMean(word, known) || ` The designators are ${known.join(", ")}.`);
  return scanner.fail(`expected a designator, found "${word}".${hint}`, start);
}

function parseList(
  scanner: Scanner,
  type: "and" | "or",
  token: string,
  parseOperand: () => Pointcut,
): Pointcut {
  const first = parseOperand();
  const operands = [first];
  while (scanner.eat(token)) operands.push(parseOperand());
  return operands.length === 1 ? first : { type, operands };
}

function parseOr(scanner: Scanner, depth: number): Pointcut {
  return parseList(scanner, "or", "||", () =>
    parseList(scanner, "and", "&&", () => parsePrimary(scanner, depth)),
  );
}

/**
 * Parses a pointcut, or throws a `PointcutSyntaxError`. Named pointcuts stay references: see
 * `resolveNames`.
 */
export function parsePointcut(text: string): Pointcut {
  const scanner = new Scanner(text);
  if (text.length > MAX_LENGTH)
    scanner.fail(
      `it is longer than ${MAX_LENGTH} characters. Shorten it with wildcards, or split the advice.`,
      MAX_LENGTH,
    );
  const pointcut = parseOr(scanner, 0);
  scanner.skipSpace();
  if (scanner.offset < text.length) scanner.expected('"&&", "||" or the end');
  return pointcut;
}
