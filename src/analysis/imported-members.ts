/** A member that holds a function of another file, and that a wildcard therefore passes by. */
import type * as t from "@babel/types";
import { WeftError } from "../errors";
import type { Finding } from "../findings/finding";
import { namesOwner, plain } from "../findings/passed-by";
import { match } from "../pointcut/match";
import { printPointcut } from "../pointcut/print";
import type { Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import { locate } from "../source/locate";
import type { ModuleModel } from "../source/model";
import { givesSameObject } from "../source/naming";
import { importsAmong } from "../source/references";
import type { Reference } from "../source/signatures";
import { lineOf, memberKeyName, pathOf, unwrap } from "../source/syntax";
import type { Codebase, CodeFile } from "./codebase";

interface Member {
  readonly owner: string;
  readonly name: string;
  readonly isStatic: boolean;
  readonly value: t.Node;
}

function unfrozen(expression: t.Node): t.Node {
  const node = unwrap(expression);
  if (node.type !== "CallExpression" || !node.arguments[0]) return node;
  return givesSameObject(node) ? unfrozen(node.arguments[0]) : node;
}

function propertiesOf({ id, init }: t.VariableDeclarator): Member[] {
  const object = init && unfrozen(init);
  if (id.type !== "Identifier" || object?.type !== "ObjectExpression") return [];
  return object.properties.flatMap((property) => {
    if (property.type !== "ObjectProperty") return [];
    const name = memberKeyName(property);
    const value = unwrap(property.value);
    return name === undefined ? [] : [{ owner: id.name, name, isStatic: false, value }];
  });
}

/** The properties of top-level objects and the fields of classes, where they only name a value. */
function membersIn({ ast, types }: ModuleModel): Member[] {
  const properties = ast.program.body
    .map((node) => (node.type === "ExportNamedDeclaration" && node.declaration) || node)
    .flatMap((node) => (node.type === "VariableDeclaration" ? node.declarations : []))
    .flatMap(propertiesOf);
  const fields = types
    .filter(({ form }) => form === "class")
    .flatMap(({ fields }) => fields)
    .flatMap(({ owner, name, isStatic, value }) =>
      value ? [{ owner: owner.name, name, isStatic, value: unwrap(value) }] : [],
    );
  return [...properties, ...fields].filter(({ value }) => pathOf(value) !== undefined);
}

/** The function in scope that an import names, if its file declares it under that name. */
function functionBehind(codebase: Codebase, file: CodeFile, from: Reference): Shadow | undefined {
  const path = from.specifier === undefined ? undefined : locate(from.specifier, file.path);
  const other = path === undefined ? undefined : codebase.at(path);
  if (!other?.isWoven) return undefined;
  const name = from.path.filter((part) => part !== "default").join(".") || from.local;
  return other
    .sites(["execution"])
    .map(({ shadow }) => shadow)
    .find((shadow) => shadow.name === name && shadow.className === undefined);
}

function findingsIn(codebase: Codebase, file: CodeFile, pointcuts: readonly Pointcut[]): Finding[] {
  const model = /\b(?:import|require)\b/.test(String(file.text())) && file.model();
  if (!model || model instanceof WeftError) return [];
  const members = membersIn(model);
  const imports = importsAmong(model, new Set(members.map(({ value }) => value)));

  return members.flatMap(({ owner, name, isStatic, value }): Finding[] => {
    const from = imports.get(value);
    const held = from && functionBehind(codebase, file, from);
    if (!held) return [];
    const location = { ...file.location, file: file.file };
    const asMethod = { ...plain(held, name, owner), location, isStatic };
    const pointcut = pointcuts.find(
      (one) => match(one, asMethod) === true && match(one, held) === false,
    );
    if (!pointcut) return [];
    return [
      {
        code: "passed-by",
        file: file.file,
        line: lineOf(value),
        message:
          `${printPointcut(pointcut)} passes by ${owner}.${name}, ` +
          `which is declared in ${held.location.file}`,
        remedy: `To take it in, add: || execution(${held.location.module}#${held.name}(*))`,
      },
    ];
  });
}

export function importedMembers(codebase: Codebase): Finding[] {
  const pointcuts = codebase.project.catalogue.plan.advice?.pointcuts.filter(namesOwner) ?? [];
  if (pointcuts.length === 0) return [];
  return codebase.files.flatMap((file) => findingsIn(codebase, file, pointcuts));
}
