/**
 * The functions that stand in for operators. A module declares those that it uses, and they are
 * hoisted.
 */
import { isInItsModule, type Weaving } from "../weaving";

interface Operation {
  readonly name: string;
  readonly parameters: readonly string[];
  /** What the language does, as an expression of the parameters. */
  readonly plain: string;
  /** The call of the runtime, given `plain` as a function. */
  readonly overloaded: (plain: string) => string;
}

const ARITHMETIC = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
  "**": "power",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shiftLeft",
  ">>": "shiftRight",
  ">>>": "shiftUnsigned",
};
const RELATIONAL = { "<": "less", "<=": "atMost", ">": "greater", ">=": "atLeast" };

function binary(
  names: Record<string, string>,
  overloaded: (operator: string, plain: string) => string,
): [string, Operation][] {
  return Object.entries(names).map(([operator, name]) => [
    `a ${operator} b`,
    {
      name,
      parameters: ["a", "b"],
      plain: `a ${operator} b`,
      overloaded: (plain) => overloaded(operator, plain),
    },
  ]);
}

function unary(
  plain: string,
  name: string,
  operator: string,
  constant: number,
): [string, Operation] {
  return [
    plain,
    {
      name,
      parameters: ["a"],
      plain,
      overloaded: (fn) => `unary("${operator}", a, ${constant}, ${fn})`,
    },
  ];
}

function cast(hint: string, name: string): [string, Operation] {
  return [hint, { name, parameters: ["a"], plain: "a", overloaded: () => `cast(a, "${hint}")` }];
}

/** By how each is written, such as `a + b` or `-a`. Conversions are by their hint. */
const OPERATIONS = new Map<string, Operation>([
  ...binary(ARITHMETIC, (operator, plain) => `binary("${operator}", a, b, ${plain})`),
  ...binary(RELATIONAL, (_, plain) => `compare(a, b, ${plain})`),
  unary("-a", "negate", "*", -1),
  unary("~a", "invert", "^", -1),
  unary("++a", "increment", "+", 1),
  unary("--a", "decrement", "-", 1),
  [
    "a++",
    {
      name: "previous",
      parameters: ["a"],
      plain: "a++",
      overloaded: (plain) => `previous(a, ${plain})`,
    },
  ],
  cast("string", "toString"),
  cast("number", "toNumber"),
]);

const plainFunction = ({ parameters, plain }: Operation): string =>
  `(${parameters.join(", ")}) => ${plain}`;

export function canOverload(form: string): boolean {
  return OPERATIONS.has(form);
}

export class OperatorFunctions {
  private readonly used = new Map<string, Operation>();

  constructor(private readonly weaving: Weaving) {}

  /**
   * An expression for the function. Code that was sent elsewhere as text gets the plain operator.
   */
  callee(form: string): string {
    const operation = OPERATIONS.get(form);
    if (!operation) throw new Error(`${form} cannot be overloaded`);
    const name = `${this.weaving.variable}_${operation.name}`;
    this.used.set(name, operation);
    return `(${isInItsModule(name)} ? ${name} : ${plainFunction(operation)})`;
  }

  /** Numbers never reach the runtime, which lets V8 inline their path. */
  declarations(runtime: string): string[] {
    return [...this.used].map(([name, operation]) => {
      const { parameters, plain, overloaded } = operation;
      const areNumbers = parameters
        .map((parameter) => `typeof ${parameter} === "number"`)
        .join(" && ");
      const slowPath = `${runtime}.operators.${overloaded(plainFunction(operation))}`;
      const body = `return ${areNumbers} ? ${plain} : ${slowPath};`;
      return `function ${name}(${parameters.join(", ")}) { ${body} }`;
    });
  }
}
