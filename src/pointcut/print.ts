import { isDesignator } from "./parse";
import { selectsFields, type MemberPointcut, type Pointcut, type TypePattern } from "./tree";

function quoted(module: string): string {
  return module.includes('"') ? `'${module}'` : `"${module}"`;
}

function printImported(module: string): string {
  return /[\s()|"']/.test(module) ? quoted(module) : module;
}

function printModule(module: string | undefined): string {
  if (module === undefined) return "";
  if (/^(?![|:+-])[^\s()#"'>]*[^\s()#"'>:.|]$/.test(module)) return `${module}#`;
  return `${quoted(module)}#`;
}

function printType({ module, names, subtypes }: TypePattern): string {
  return printModule(module) + names.join("|") + (subtypes ? "+" : "");
}

function printMember({
  type,
  member: { modifiers, module, owner, names, returns },
}: MemberPointcut): string {
  return (
    modifiers.map((group) => `${group.join("|")} `).join("") +
    printModule(module) +
    (owner ? printType(owner) + owner.operator : "") +
    names.join("|") +
    (selectsFields(type) ? "" : "(*)") +
    (returns === undefined ? "" : `: ${returns}`)
  );
}

function printOperand(operand: Pointcut, parent: Pointcut): string {
  const grouped = operand.type === "or" || (operand.type === "and" && parent.type !== "or");
  return grouped ? `(${printPointcut(operand)})` : printPointcut(operand);
}

/** The canonical text of a pointcut. Parsing it gives the same tree. */
export function printPointcut(pointcut: Pointcut): string {
  switch (pointcut.type) {
    case "execution":
    case "call":
    case "access":
    case "get":
    case "set":
    case "passedTo":
    case "returnedBy":
      return `${pointcut.type}(${printMember(pointcut)})`;
    case "initialization":
    case "staticinitialization":
    case "within":
      return `${pointcut.type}(${printType(pointcut.pattern)})`;
    case "imports":
      return `imports(${pointcut.modules.map(printImported).join("|")})`;
    case "withinModule":
      return `within(${printModule(pointcut.module)}*)`;
    case "@execution":
    case "@access":
    case "@within":
      return `${pointcut.type}(${pointcut.names.join("|")})`;
    case "cflow":
    case "cflowbelow":
      return `${pointcut.type}(${printPointcut(pointcut.operand)})`;
    case "not":
      return `!${printOperand(pointcut.operand, pointcut)}`;
    case "and":
    case "or":
      return pointcut.operands
        .map((operand) => printOperand(operand, pointcut))
        .join(pointcut.type === "and" ? " && " : " || ");
    case "matchInherited":
      return "matchInherited()";
    case "reference":
      if (pointcut.aspect !== undefined) return `${pointcut.aspect}->${pointcut.name}`;
      return isDesignator(pointcut.name) ? `$this->${pointcut.name}` : `${pointcut.name}()`;
  }
}
