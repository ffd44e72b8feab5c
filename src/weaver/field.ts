/**
 * Opens a field where it is declared, so that every reader and writer is seen, woven or not. A
 * public field becomes an own accessor of each object, and a private one a private accessor over
 * renamed storage.
 */
import type * as t from "@babel/types";
import type { SiteDetails } from "../pointcut/site-record";
import type { FieldModel } from "../source/model";
import {
  assignedOnThis,
  hasUseStrict,
  isClass,
  isField,
  isFunction,
  memberKeyName,
} from "../source/syntax";
import { walk } from "../source/walk";
import { staticBlock } from "./class";
import { endAt, startAt } from "./edits";
import { isInItsModule, named, siteFunction } from "./snippets";
import type { Weaving } from "./weaving";

/** An accessor under the field's name, and the block that lets reflection reach its storage. */
function privateAccessor(site: string, name: string, storage: string, isStatic: boolean): string {
  const modifier = isStatic ? "static " : "";
  const field = `this.${storage}`;
  const access = `function (value) { return arguments.length === 0 ? ${field} : ${field} = value; }`;
  const read = `return ${isInItsModule(site)} ? ${site}().read(${access}, this) : ${field};`;
  const write =
    `if (${isInItsModule(site)}) ${site}().write(${access}, this, value); else ${field} = ` +
    "value;";
  return [
    `${modifier}get ${name}() { ${read} }`,
    `${modifier}set ${name}(value) { ${write} }`,
    staticBlock(site, `expose(this, ${access})`),
  ].join(" ");
}

function openPrivate(
  weaving: Weaving,
  site: string,
  node: t.ClassPrivateProperty,
  initialised: t.MemberExpression | undefined,
): void {
  const { edits } = weaving;
  const { key, value } = node;
  const name = `#${key.id.name}`;
  const storage = `${name}_${weaving.id}`;
  for (const mention of initialised ? [key, initialised.property] : [key]) {
    edits.replace(startAt(mention), endAt(mention), storage);
  }
  // An anonymous function or class would otherwise be named after the storage.
  if (value && (isFunction(value) || isClass(value))) {
    const { before, after } = named(name);
    edits.wrap(startAt(value), endAt(value), before, after);
  }
  edits.insert(endAt(node), `; ${privateAccessor(site, name, storage, node.static)}`);
}

/** The next member of the class attaches the field, so that later initialisers see the accessor. */
function openDeclared({ edits }: Weaving, site: string, node: t.Node, isStatic: boolean): void {
  const attach = isStatic
    ? staticBlock(site, "attach(this)")
    : `#${site} = ${isInItsModule(site)} && ${site}().attach(this);`;
  edits.insert(endAt(node), `; ${attach}`);
}

function constructorOf(owner: t.Class | t.Function): t.Function | undefined {
  if (!isClass(owner)) return owner;
  const methods = owner.body.body.filter((member) => member.type === "ClassMethod");
  return methods.find(({ kind }) => kind === "constructor");
}

/** The `this.name` that a constructor's own code assigns. */
function assignmentsIn(constructor: t.Function, name: string): t.MemberExpression[] {
  const targets: t.MemberExpression[] = [];
  walk(constructor.body, (node) => {
    for (const assigned of assignedOnThis(node))
      if (assigned.name === name) targets.push(assigned.target);
    return !isFunction(node) && !isClass(node);
  });
  return targets;
}

/**
 * `owner` is the class or constructor function as it will run: compiling TypeScript may have moved
 * or removed the declaration.
 */
export function openField(
  weaving: Weaving,
  site: string,
  { name, isStatic, value, owner: { place } }: FieldModel,
  owner: t.Class | t.Function,
): SiteDetails | string {
  const { edits, runnable } = weaving;
  const members = isClass(owner) ? owner.body.body : [];
  const declaration = members.findLast(
    (member) => isField(member) && member.static === isStatic && memberKeyName(member) === name,
  );
  const constructor = constructorOf(owner);
  const targets = constructor && !isStatic ? assignmentsIn(constructor, name) : [];
  // Without useDefineForClassFields the initialiser has become the constructor's first assignment,
  // but is still not a write.
  const initialised =
    value && !(declaration as t.ClassProperty | undefined)?.value ? targets.shift() : undefined;

  if (declaration?.type === "ClassPrivateProperty" && name === `#${declaration.key.id.name}`) {
    openPrivate(weaving, site, declaration, initialised);
  } else if (declaration) {
    openDeclared(weaving, site, declaration, isStatic);
  } else if (name[0] === "#") {
    return "compiling its decorator or accessor keyword hides it";
  } else {
    const assignThrough = ({ object }: t.MemberExpression, standIn: string): void =>
      weaving.wrapExpression(object, `${siteFunction(site, standIn)}(`, ")");
    if (initialised) assignThrough(initialised, "initialisee");
    for (const target of targets) assignThrough(target, "assignee");

    const isNeverAssigned = targets.length === 0 && !initialised;
    if (isNeverAssigned && isClass(owner))
      edits.insert(endAt(owner.body) - 1, `; ${staticBlock(site, "expect(this)")} `);
  }
  const strict = isClass(owner) || place.strict || hasUseStrict(owner.body);
  return {
    is: "field",
    seals: runnable.text.includes("Object.seal") || undefined,
    sloppy: !strict || undefined,
  };
}
