/** What functions, methods and fields have in common. */
import type * as t from "@babel/types";
import type { Visibility } from "../pointcut/shadow";
import type { Docblock } from "./docblock";
import type { Identity } from "./identities";
import type { AnnotationModel, FunctionModel, MemberModel, Place } from "./model";
import { readParameters, typeText } from "./parameters";
import { lineOf } from "./syntax";

export function decoratorsOf(node: t.Node | undefined): t.Decorator[] {
  return (node && "decorators" in node && node.decorators) || [];
}

function hasTag(tags: readonly AnnotationModel[], name: string): boolean {
  return tags.some((tag) => tag.name === name);
}

function visibilityOf(name: string, node: t.Node, tags: readonly AnnotationModel[]): Visibility {
  if (name.startsWith("#")) return "private";
  if ("accessibility" in node && node.accessibility) return node.accessibility;
  if (hasTag(tags, "private")) return "private";
  return hasTag(tags, "protected") ? "protected" : "public";
}

export function memberModel(
  name: string,
  node: t.Node,
  line: number,
  { tags }: Docblock,
  isStatic: boolean,
): MemberModel {
  return {
    name,
    line,
    annotations: [...tags],
    isStatic,
    visibility: visibilityOf(name, node, tags),
    isFinal: hasTag(tags, "final") || ("readonly" in node && node.readonly === true),
  };
}

export function functionModel(
  node: t.Function,
  { name, owner, member, isStatic = false, bindsOwner = false }: Identity,
  doc: Docblock,
  place: Place,
  text: string,
): FunctionModel {
  const kind = "kind" in node ? node.kind : "method";
  return {
    ...memberModel(name, member ?? node, lineOf(member?.key ?? node), doc, isStatic),
    node,
    owner,
    aliases: [],
    place,
    role: owner ? kind : "function",
    parameters: readParameters(node, text),
    returns: typeText(node.returnType, text) ?? doc.returns,
    bindsOwner,
  };
}
