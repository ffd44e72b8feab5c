import * as t from "@babel/types";
import type { FreshName } from "./fresh-names";
import { assign, constructorOf, declare, mark, statementsOf, voidZero } from "./tree";

type Field = t.ClassProperty | t.ClassPrivateProperty;
type Element = t.ClassBody["body"][number];

/**
 * Leaves `constructor(private x)` with a plain parameter, marked so that it gets its field once
 * types are gone.
 */
export function unwrapParameterProperties(file: t.File): void {
  t.traverseFast(file, (node) => {
    if (node.type !== "ClassMethod" || node.kind !== "constructor") return;
    node.params = node.params.map((parameter) => {
      if (parameter.type !== "TSParameterProperty") return parameter;
      if (parameter.decorators?.length) parameter.parameter.decorators = parameter.decorators;
      return mark(parameter.parameter, "isProperty");
    });
  });
}

/**
 * Declares parameter properties and, without `useDefineForClassFields`, readies the fields for
 * `assignFields`.
 */
export function prepareFields(file: t.File, useDefine: boolean, fresh: FreshName): void {
  const temporaries: [t.Statement[], string][] = [];
  t.traverse(file, {
    exit(node, ancestors) {
      if (node.type !== "ClassBody") return;
      if (useDefine) return defineParameterProperties(node);
      prepareAssignments(node, () => {
        const name = fresh("_key");
        temporaries.push([
          ancestors.map((ancestor) => statementsOf(ancestor.node)).findLast(Boolean)!,
          name,
        ]);
        return name;
      });
    },
  });
  for (const [statements, name] of temporaries) statements.unshift(declare("var", name));
}

function parameterProperties(body: t.ClassBody): string[] {
  const parameters =
    constructorOf(body)?.params.filter((parameter) => parameter.extra?.isProperty) ?? [];
  return parameters.flatMap((parameter) => Object.keys(t.getBindingIdentifiers(parameter)));
}

function defineParameterProperties(body: t.ClassBody): void {
  const names = parameterProperties(body);
  if (names.length === 0) return;
  body.body.unshift(...names.map((name) => t.classProperty(t.identifier(name))));
  const assignments = names.map((name) =>
    assign(t.memberExpression(t.thisExpression(), t.identifier(name)), t.identifier(name)),
  );
  insertAfterSuper(constructorOf(body)!, assignments);
}

function prepareAssignments(body: t.ClassBody, temporary: () => string): void {
  const keys: t.Statement[] = [];
  const elements = body.body.flatMap((element): Element | Element[] => {
    if (element.type !== "ClassProperty") return element;
    const isDecorated = Boolean(element.decorators?.length);
    if (isDecorated && element.static) return element;
    // A computed key is evaluated once, with the class, even if its field disappears.
    if (element.computed && !t.isStringLiteral(element.key) && !t.isNumericLiteral(element.key)) {
      const name = temporary();
      keys.push(assign(t.identifier(name), element.key));
      element.key = t.identifier(name);
    }
    if (!element.value && !isDecorated) return [];
    return element.static ? t.staticBlock([assignmentOf(element)]) : element;
  });
  if (keys.length > 0) elements.unshift(t.staticBlock(keys));

  // These initialisers can see the parameters once they are in the constructor.
  elements.unshift(
    ...parameterProperties(body).map((name) =>
      t.classProperty(t.identifier(name), t.identifier(name)),
    ),
  );
  body.body = elements;
  if (!elements.some((element) => t.isClassProperty(element, { static: false }))) return;

  mark(body, "assignsFields");
  // Babel runs a decorator's extra initialisers in the next field or, if there is none, too early
  // in the constructor.
  if (elements.some((element) => "decorators" in element && element.decorators?.length)) {
    elements.push(mark(t.classProperty(t.identifier("end"), voidZero()), "isPlaceholder"));
  }
}

/**
 * Moves the initialisers of instance fields into the constructor, where they call setters as any
 * assignment does.
 */
export function assignFields(file: t.File): void {
  t.traverseFast(file, (node) => {
    if (!t.isClass(node) || !node.body.extra?.assignsFields) return;
    const { body } = node;
    const fields = body.body.filter(isInitialisedInstanceField);
    const assignments = fields.flatMap((field) => {
      if (!field.extra?.isPlaceholder) return assignmentOf(field);
      return t.isUnaryExpression(field.value) ? [] : t.expressionStatement(field.value!);
    });

    let constructor = constructorOf(body);
    if (!constructor) {
      constructor = defaultConstructor(Boolean(node.superClass));
      // Any earlier, and keeping the last initialiser on its line would push down the methods above
      // it.
      body.body.splice(
        body.body.indexOf(fields.findLast((field) => field.loc) ?? fields[0]!),
        0,
        constructor,
      );
    }
    insertAfterSuper(constructor, assignments);
    for (const field of fields) field.value = null;
    body.body = body.body.filter(
      (element) => element.type !== "ClassProperty" || !fields.includes(element),
    );
  });
}

function isInitialisedInstanceField(element: Element): element is Field {
  return (
    (element.type === "ClassProperty" || element.type === "ClassPrivateProperty") &&
    !element.static &&
    Boolean(element.value)
  );
}

function assignmentOf(field: Field): t.Statement {
  const computed = t.isLiteral(field.key) || (field.type === "ClassProperty" && field.computed);
  const statement = assign(
    t.memberExpression(t.thisExpression(), t.cloneNode(field.key), computed),
    field.value!,
  );
  statement.loc = field.key.loc;
  return statement;
}

function defaultConstructor(isDerived: boolean): t.ClassMethod {
  const callSuper = t.expressionStatement(
    t.callExpression(t.super(), [t.spreadElement(t.identifier("arguments"))]),
  );
  return t.classMethod(
    "constructor",
    t.identifier("constructor"),
    [],
    t.blockStatement(isDerived ? [callSuper] : []),
  );
}

function insertAfterSuper(constructor: t.ClassMethod, added: t.Statement[]): void {
  if (!insertInBlock(constructor.body, added)) constructor.body.body.unshift(...added);
}

/**
 * In a class with initialisers, tsc accepts `super()` only as a statement of the constructor or of
 * a `try` in it.
 */
function insertInBlock({ body }: t.BlockStatement, added: t.Statement[]): boolean {
  return body.some((statement, index) => {
    if (statement.type === "TryStatement") return insertInBlock(statement.block, added);
    const isSuperCall =
      t.isExpressionStatement(statement) &&
      t.isCallExpression(statement.expression) &&
      t.isSuper(statement.expression.callee);
    if (isSuperCall) body.splice(index + 1, 0, ...added);
    return isSuperCall;
  });
}
