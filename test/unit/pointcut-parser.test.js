import { expect } from "chai";
import fc from "fast-check";
import { MAX_DEPTH, MAX_LENGTH, parsePointcut } from "../../dist/pointcut/parse.js";
import { printPointcut } from "../../dist/pointcut/print.js";
import { PointcutSyntaxError } from "../../dist/pointcut/scanner.js";

describe("the pointcut parser", () => {
  const SPELLINGS = {
    " execution ( public | protected  final a/b#C + -> d | e ( .. ) : Map<string, T> ) ":
      "execution(public|protected final a/b#C+->d|e(*): Map<string,T>)",
    "execution(* *.*())": "execution(*.*(*))",
    "execution(A->#b|#c(*))": "execution(A->#b|#c(*))",
    "execution(./lib/größe#maß(*))": "execution(lib/größe#maß(*))",
    "execution('app/(admin) pages/*'#a(*))": 'execution("app/(admin) pages/*"#a(*))',
    "call(node:fs#promises.readFile(*))": "call(node:fs#promises.readFile(*))",
    "within(domain/**)": "within(domain/**#*)",
    "within(**)": "within(**#*)",
    "within(Acme\\Shop\\*)": "within(Acme/Shop/*#*)",
    "initialization(\\Acme\\**)": "initialization(Acme/**#*)",
    "!within(Acme\\Test+)": "!within(Acme/*#Test+)",
    "execution(Demo\\*\\Test\\**\\*(*): bool)": "execution(Demo/*/Test/**/*#*(*): bool)",
    "@annotation(Acme\\Cacheable)": "@execution(Cacheable)",
    "Acme\\Logging->trades || $this->own": "Logging->trades || own()",
    "a() || !b() && (c())": "a() || !b() && c()",
    "(a() || b()) && !(c() && d())": "(a() || b()) && !(c() && d())",
  };
  for (const [text, canonical] of Object.entries(SPELLINGS))
    it(`reads ${text}`, () => expect(printPointcut(parsePointcut(text))).to.equal(canonical));

  it("binds ! before && before ||", () => {
    const [a, b, c] = ["a", "b", "c"].map((name) => ({ type: "reference", name }));
    expect(parsePointcut("a() || !b() && c()")).to.deep.equal({
      type: "or",
      operands: [a, { type: "and", operands: [{ type: "not", operand: b }, c] }],
    });
  });

  /** `^` marks where the caret must stand. */
  const MISTAKES = {
    "^": "expected a designator such as execution(...)",
    "^executon(a(*))": 'Did you mean "execution"',
    "^dynamic(public A->b(*))": "Proxy trap",
    "trades^": "a named one such as trades()",
    "Broker->buy(^*)": "write execution(Broker->buy(*))",
    "execution(a(*)^": 'expected ")" to close execution(, found the end',
    "execution(A->b^)": 'expected the arguments, "(*)"',
    "execution(A->b(^string))": "all mean any",
    "execution(A->^(*))": "expected a method name",
    "execution(^publik A->b(*))": 'Did you mean "public"',
    "execution(^static A->b(*))": "Class::name",
    "execution(A.prototype^.b(*))": "Class->name",
    "execution(lib^/money.format(*))": 'a module ends with "#"',
    "execution(a(*): ^)": "expected a return type",
    "call(^async a(*))": "modifiers of its callee",
    "call(a(*)^: string)": "return type of its callee",
    "access(balance^)": "and a field name",
    "within(app^.js)": '"./name"',
    "within(A) ^& within(B)": 'expected "&&", "||" or the end',
    "within(A) ^and within(B)": 'found "and"',
    "within(A) && ^": "found the end",
    "(within(A)^": '"&&", "||" or ")"',
  };
  for (const [marked, reason] of Object.entries(MISTAKES)) {
    it(`explains ${marked}`, () => {
      const text = marked.replace("^", "");
      expect(() => parsePointcut(text))
        .to.throw(PointcutSyntaxError, reason)
        .with.property("message")
        .that.includes(`\n  ${text}\n  ${" ".repeat(marked.indexOf("^"))}^`);
    });
  }

  it("refuses an expression that is too deep or too long, in a short message", () => {
    for (const text of [
      `${"!".repeat(MAX_DEPTH + 1)}a()`,
      "(".repeat(MAX_LENGTH),
      "a".repeat(MAX_LENGTH + 1),
    ]) {
      expect(() => parsePointcut(text))
        .to.throw(PointcutSyntaxError)
        .with.property("message")
        .with.length.below(500);
    }
  });

  const of = (...values) => fc.constantFrom(...values);
  const joined = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
      .map((texts) => texts.join(""));
  const names = of("A", "b", "*", "**", "get*", "a?", "a|B", "$é", "public", "async");
  const type = joined(
    of(
      "",
      "",
      "a#",
      "a/**#",
      "./a.js#",
      "node:fs#",
      "@a/b#",
      "{a,b}/*#",
      '"a b"#',
      "'(a)'#",
      "A\\",
      "A\\**\\",
    ),
    names,
  );
  const member = joined(
    of("", "* ", "public ", "private|final async "),
    type,
    of("", "+"),
    of("->", "::", "."),
    of("", "#"),
    names,
  );
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(
        joined("execution(", fc.oneof(member, type), of("()", "(*)", "(..): A<b, c>"), ")"),
        joined("call(", type, of("", ".a", ".a.b"), "(*))"),
        joined(of("access", "get", "set"), "(", member, ")"),
        joined(
          of("within", "initialization", "staticinitialization"),
          "(",
          fc.oneof(joined(type, of("", "+")), of("a/**", "./a")),
          ")",
        ),
        joined(of("@execution", "@annotation", "@access", "@within"), "(", names, ")"),
        of("matchInherited()", "a()", "A->b", "$this->get"),
      ),
      joined(tie("expression"), of(" && ", "||"), tie("expression")),
      joined(of("(", "!(", "cflow(", "cflowbelow("), tie("expression"), ")"),
    ),
  }));
  const expectRoundTrip = (tree) => expect(parsePointcut(printPointcut(tree))).to.deep.equal(tree);
  const numRuns = Number(process.env.WEFT_PROPERTY_RUNS ?? 1000);

  it("prints a tree as text that parses to the same tree", () => {
    fc.assert(
      fc.property(expression, (text) => void expectRoundTrip(parsePointcut(text))),
      { seed: 1, numRuns },
    );
  });

  it("parses any text, or says where it is wrong", () => {
    const noise = fc.string({ unit: of(..."()#\\/.*|\"' >-:+![]aA\n"), maxLength: 3 });
    const damaged = fc
      .tuple(expression, fc.nat(), fc.nat(3), noise)
      .map(
        ([text, at, cut, put]) =>
          text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
      );
    fc.assert(
      fc.property(
        fc.oneof(fc.string({ unit: "binary" }), { arbitrary: damaged, weight: 9 }),
        (text) => {
          let tree;
          try {
            tree = parsePointcut(text);
          } catch (error) {
            expect(error).to.be.instanceOf(PointcutSyntaxError);
            expect(error.offset).to.be.within(0, text.length);
            return;
          }
          expectRoundTrip(tree);
        },
      ),
      { seed: 1, numRuns: 3 * numRuns },
    );
  });
});
