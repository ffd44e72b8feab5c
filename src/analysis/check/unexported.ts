/** An aspect class that its file certainly does not export. The loader refuses to start on one. */
import type * as t from "@babel/types";
import { WeftError } from "../../errors";
import { needsInstance } from "../../runtime/aspects";
import { targetsOf } from "../../source/syntax";
import { walk } from "../../source/walk";
import type { Codebase } from "../codebase";
import type { Problem } from "./problem";

/** The methods of a class export nothing by what they mention. */
function namesIn(root: t.Node): Set<string> {
  const names = new Set<string>();
  walk(root, (node) => {
    if (node.type === "Identifier") names.add(node.name);
    return node.type !== "ClassMethod" && node.type !== "ImportDeclaration";
  });
  return names;
}

/** The names that lead to a statement: those that it declares, or else any that it mentions. */
function keysOf(statement: t.Statement): string[] {
  if (statement.type === "VariableDeclaration")
    return statement.declarations.flatMap(({ id }) =>
      targetsOf(id).flatMap((target) => [...namesIn(target)]),
    );
  const isNamed = statement.type === "ClassDeclaration" || statement.type === "FunctionDeclaration";
  return isNamed && statement.id ? [statement.id.name] : [...namesIn(statement)];
}

/** The top-level statements that an export may lead to. */
function exportedStatements({ body }: t.Program): Set<t.Statement> {
  const reached = new Set(
    body.filter((one) => /Export/.test(one.type) || namesIn(one).has("exports")),
  );
  const keys = new Map(body.map((statement) => [statement, keysOf(statement)]));
  for (const statement of reached) {
    const names = namesIn(statement);
    for (const [other, itsKeys] of keys)
      if (itsKeys.some((key) => names.has(key))) reached.add(other);
  }
  return reached;
}

export function checkExports(codebase: Codebase): Problem[] {
  return codebase.project.catalogue.entries.flatMap(([{ path, file, aspects }]) => {
    const model = aspects.length > 0 ? codebase.at(path).model() : undefined;
    if (!model || model instanceof WeftError) return [];
    const { program } = model.ast;
    const exported = exportedStatements(program);
    const isHidden = (line: number): boolean =>
      program.body
        .filter(({ loc }) => loc && loc.start.line <= line && line <= loc.end.line)
        .every((statement) => !exported.has(statement));
    return aspects
      .filter((aspect) => needsInstance(aspect) && isHidden(aspect.line))
      .map(({ name, line }): Problem => ({
        severity: "error",
        code: "idle-advice",
        file,
        line,
        message: `The aspect ${name} is not exported, so the program does not start`,
        hints: ["Export the class, or an instance of it."],
      }));
  });
}
