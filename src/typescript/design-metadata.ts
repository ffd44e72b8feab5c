import * as t from "@babel/types";
import { accessorOf, parametersOf, type Member } from "./members";
import { runtimeType, type TypeContext } from "./runtime-types";
import { constructorOf, voidZero } from "./tree";

/**
 * The decorators that `emitDecoratorMetadata` adds to a member of a class, or to the class itself.
 */
export function designMetadata(
  owner: t.ClassDeclaration,
  target: Member | t.ClassDeclaration,
  outer: TypeContext,
): t.Expression[] {
  const context = { ...outer, enclosing: [...outer.enclosing, owner, target] };
  const entry = (key: string, value: t.Expression) =>
    context.helpers.call("metadata", t.stringLiteral(`design:${key}`), value);
  const parameterTypes = (method: t.ClassMethod | undefined) =>
    entry(
      "paramtypes",
      t.arrayExpression(
        (method ? parametersOf(method) : []).map((node) =>
          runtimeType(parameterType(node), context),
        ),
      ),
    );

  if (target.type === "ClassDeclaration") {
    const constructor = constructorOf(owner.body);
    return constructor ? [parameterTypes(constructor)] : [];
  }
  if (target.type !== "ClassMethod")
    return [entry("type", runtimeType(annotated(target.typeAnnotation), context))];

  if (target.kind === "method") {
    const returned = annotated(target.returnType);
    const implied = target.async && !target.generator ? t.identifier("Promise") : voidZero();
    return [
      entry("type", t.identifier("Function")),
      parameterTypes(target),
      entry("returntype", returned ? runtimeType(returned, context) : implied),
    ];
  }

  const setter = accessorOf(owner, target, "set");
  const [value] = setter ? parametersOf(setter) : [];
  const type =
    (value && parameterType(value)) ?? annotated(accessorOf(owner, target, "get")?.returnType);
  return [entry("type", runtimeType(type, context)), parameterTypes(setter)];
}

function annotated(annotation: t.Node | null | undefined): t.TSType | undefined {
  return annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
}

/** For a rest parameter, this is the type of one argument. */
function parameterType(parameter: t.Node): t.TSType | undefined {
  if (parameter.type === "AssignmentPattern") return parameterType(parameter.left);
  const type = "typeAnnotation" in parameter ? annotated(parameter.typeAnnotation) : undefined;
  if (parameter.type !== "RestElement") return type;
  if (type?.type === "TSArrayType") return type.elementType;
  const typeArguments = (type?.type === "TSTypeReference" && type.typeParameters?.params) || [];
  return typeArguments.length === 1 ? typeArguments[0] : undefined;
}
