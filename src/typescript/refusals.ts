/** Mistakes that tsc reports, and past which it would emit something other than was written. */
import type * as TypeScript from "typescript";
import type { Compiler } from "./installation";
import { descendants } from "./outside-names";

/** Octal numbers and escapes, which a sloppy script may have, and which are emitted rightly. */
const HARMLESS = new Set([1121, 1487, 1488, 1489]);

export function syntaxErrorIn(
  program: TypeScript.Program,
  file: TypeScript.SourceFile,
): TypeScript.DiagnosticWithLocation | undefined {
  return program.getSyntacticDiagnostics(file).find(({ code }) => !HARMLESS.has(code));
}

function whyIgnored(
  ts: Compiler,
  decorated: TypeScript.Node,
  isExperimental: boolean,
): string | undefined {
  if (!isExperimental) {
    if (!ts.isParameter(decorated)) return undefined;
    return 'a decorator on a parameter needs "experimentalDecorators" in tsconfig.json';
  }
  const { name } = decorated as { name?: TypeScript.Node };
  const owner = ts.findAncestor(decorated, ts.isClassLike);
  const applies = owner && ts.isClassDeclaration(owner) && !(name && ts.isPrivateIdentifier(name));
  if (applies) return undefined;
  return "experimental decorators apply only to class declarations, and to no #private member";
}

export function refuseFaults(
  ts: Compiler,
  program: TypeScript.Program,
  file: TypeScript.SourceFile,
): void {
  function refuse(fault: string, position: number): never {
    const { line, character } = file.getLineAndCharacterOfPosition(position);
    throw new SyntaxError(`${fault} (${line + 1}:${character})`);
  }

  const error = syntaxErrorIn(program, file);
  if (error) refuse(ts.flattenDiagnosticMessageText(error.messageText, " "), error.start);
  if (!file.text.includes("@")) return;
  const isExperimental = program.getCompilerOptions().experimentalDecorators === true;
  for (const decorator of descendants(ts, file).filter(ts.isDecorator)) {
    const fault = whyIgnored(ts, decorator.parent, isExperimental);
    if (fault) refuse(fault, decorator.getStart());
  }
}
