/** Parses what stands between a designator's parentheses. */
import { didYouMean } from "../nearest";
import type { Scanner } from "./scanner";
import {
  MODIFIERS,
  selectsFields,
  type MemberPattern,
  type MemberPointcut,
  type Modifier,
  type Names,
  type Operator,
  type TypePattern,
} from "./tree";

const NAME = /[\p{ID_Continue}$*?]+/uy;
const DOTTED_NAME = /[\p{ID_Continue}$*?]+(?:\.[\p{ID_Continue}$*?]+(?=\.))*/uy;
const MEMBER_NAME = /#?[\p{ID_Continue}$*?]+|\[[^\]\n]+\]/uy;
const QUOTED = /"[^"]+"|'[^']+'/y;
// A "#" after "->", "::", "." or "|" starts a private name instead of ending a module.
const MODULE = /[^\s()#"'>]*[^\s()#"'>:.|](?=#)/y;
const MODULE_ALONE = /[^\s()#"'>\\]*\/[^\s()#"'>]*(?=\s*\))/y;
const NAMESPACE = /[^\s()#"'>]*\\/y;
const MODIFIER_WORDS =
  /(?:\*|[a-z]+(?:\s*\|\s*[a-z]+)*)\s+(?=[^\s|():.+-]|\.(?:[^\s()#"'>]*[^\s()#"'>:.|])#)/y;

function normalModule(glob: string): string {
  return glob.replaceAll("\\", "/").replace(/^(?:\.\/)+(?=.)/, "");
}

/** Reads `module#`, or Go! AOP's `Acme\Shop\`. */
function parseModule(scanner: Scanner): string | undefined {
  scanner.skipSpace();
  const module = scanner.take(QUOTED)?.slice(1, -1) ?? scanner.take(MODULE);
  if (module !== undefined) {
    scanner.expect("#");
    return normalModule(module);
  }
  const folder = scanner.take(NAMESPACE)?.replace(/^\\/, "");
  if (!folder) return undefined;
  return normalModule(folder) + (scanner.take(/\*(?=\*)/y) ? "**" : "*");
}

/** Reads `db/**|pg`. */
export function parseModules(scanner: Scanner): string[] {
  const modules: string[] = [];
  do {
    scanner.skipSpace();
    const start = scanner.offset;
    const module =
      scanner.take(QUOTED)?.slice(1, -1) ??
      scanner.take(/[^\s()|"']+/y) ??
      scanner.expected("a module, such as db/** or node:fs");
    if (module.includes("#", 1))
      scanner.fail('imports() takes whole modules. Remove the "#" and what follows it.', start);
    modules.push(normalModule(module));
  } while (scanner.eat("|"));
  return modules;
}

export function parseNames(scanner: Scanner, what: string, name = NAME): Names {
  const names: string[] = [];
  do {
    scanner.skipSpace();
    names.push(scanner.take(name) ?? scanner.expected(what));
  } while (scanner.eat("|"));
  if (scanner.text[scanner.offset] === "/")
    scanner.fail('a module ends with "#", as in services/**#Name.');
  return names;
}

export function parseTypePattern(scanner: Scanner): TypePattern {
  scanner.skipSpace();
  const alone =
    scanner.take(MODULE_ALONE) ?? scanner.take(/(?:"[^"]+"|'[^']+')(?=\s*\))/y)?.slice(1, -1);
  if (alone !== undefined) return { module: normalModule(alone), names: ["*"], subtypes: false };
  const module = parseModule(scanner);
  const names = parseNames(scanner, "a class name");
  if (scanner.text[scanner.offset] === ".")
    scanner.fail(
      'expected a class or modules. A file at the top of appDir is written "./name" or "name#*".',
    );
  return { ...(module !== undefined && { module }), names, subtypes: scanner.eat("+") };
}

function parseModifiers(scanner: Scanner): Modifier[][] {
  const groups: Modifier[][] = [];
  for (;;) {
    scanner.skipSpace();
    const start = scanner.offset;
    const words = scanner
      .take(MODIFIER_WORDS)
      ?.split("|")
      .map((word) => word.trim());
    if (!words) return groups;
    if (words[0] === "*") continue;
    const unknown = words.find((word) => !MODIFIERS.includes(word as Modifier));
    if (unknown !== undefined) {
      const hint =
        unknown === "static"
          ? " Static members are written Class::name."
          : didYouMean(unknown, MODIFIERS);
      scanner.fail(
        `expected a modifier (${MODIFIERS.join(", ")}), found "${unknown}".${hint}`,
        start,
      );
    }
    groups.push(words as Modifier[]);
  }
}

function parseReturnType(scanner: Scanner): string {
  const start = scanner.offset;
  for (let depth = 0; scanner.offset < scanner.text.length; scanner.offset++) {
    const character = scanner.text[scanner.offset];
    if (character === "(") depth++;
    if (character === ")" && depth-- === 0) break;
  }
  // Go! AOP names a type with its namespace; here only the name counts.
  return (
    scanner.text
      .slice(start, scanner.offset)
      .replace(/\s/g, "")
      .replace(/^[\w\\]*\\/, "") || scanner.expected("a return type")
  );
}

export function parseMemberPattern(
  scanner: Scanner,
  designator: MemberPointcut["type"],
): MemberPattern {
  const callable = !selectsFields(designator);
  const isCallee = designator === "call" || designator === "passedTo";
  scanner.skipSpace();
  const start = scanner.offset;
  const modifiers = parseModifiers(scanner);
  if (isCallee && modifiers.some((group) => !group.includes("public"))) {
    scanner.fail(
      "a call site cannot tell the modifiers of its callee. Remove them, or use execution().",
      start,
    );
  }
  const module = parseModule(scanner);
  const first = parseNames(
    scanner,
    callable ? "a class or function name" : "a class name",
    isCallee ? DOTTED_NAME : NAME,
  );
  const subtypes = scanner.eat("+");
  const operator = (["->", "::", "."] satisfies Operator[]).find((token) => scanner.eat(token));
  if (!operator && (subtypes || !callable))
    scanner.expected(`"->", "::" or "." and a ${callable ? "method" : "field"} name`);
  if (subtypes && isCallee)
    scanner.fail(`${designator}() cannot follow subclasses. Use execution() with "+".`);
  const member: MemberPattern = {
    modifiers,
    ...(module !== undefined && { module }),
    ...(operator && { owner: { names: first, subtypes, operator } }),
    names: operator
      ? parseNames(scanner, callable ? "a method name" : "a field name", MEMBER_NAME)
      : first,
  };
  if (member.names[0] === "prototype" && scanner.text[scanner.offset] === ".")
    scanner.fail("a method on a prototype is written Class->name.");
  if (!callable) return member;

  scanner.expect("(", 'the arguments, "(*)"');
  if (!scanner.eat("*")) scanner.eat("..");
  scanner.expect(")", '")" (arguments are written (), (*) or (..), and all mean any)');
  if (!scanner.eat(":")) return member;
  if (isCallee)
    scanner.fail(
      "a call site cannot tell the return type of its callee. Remove it, or use execution().",
      scanner.offset - 1,
    );
  return { ...member, returns: parseReturnType(scanner) };
}
