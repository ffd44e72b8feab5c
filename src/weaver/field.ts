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
import { isInItsModule, named, siteFunction } from "./snippets";
import type { Weaving } from "./weaving";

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
  const modifier = node.static ? "static " : "";
  edits.replace(key.start!, key.end!, storage);
  if (initialised) edits.replace(initialised.property.start!, initialised.property.end!, storage);
  // An anonymous function or class would otherwise be named after the storage.
  if (value && (isFunction(value) || isClass(value))) {
    const { before, after } = named(name);
    edits.wrap(value.start!, value.end!, before, after);
  }
  const access = `function (value) { return arguments.length === 0 ? this.${storage} : this.${storage} = value; }`;
  edits.insert(
    node.end!,
    `; ${modifier}get ${name}() { return ${isInItsModule(site)} ? ${site}().read(${access}, this) : this.${storage}; }` +
      ` ${modifier}set ${name}(value) { if (${isInItsModule(site)}) ${site}().write(${access}, this, value); else this.${storage} = value; }` +
      ` ${staticBlock(site, `expose(this, ${access})`)}`,
  );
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
  const constructor = isClass(owner)
    ? (members.find((member) => member.type === "ClassMethod" && member.kind === "constructor") as
        t.Function | undefined)
    : owner;
  const targets = constructor && !isStatic ? assignmentsIn(constructor, name) : [];
  // Without useDefineForClassFields the initialiser has become the constructor's first assignment,
  // but is still not a write.
  const initialised =
    value && !(declaration as t.ClassProperty | undefined)?.value ? targets.shift() : undefined;

  if (declaration?.type === "ClassPrivateProperty" && name === `#${declaration.key.id.name}`) {
    openPrivate(weaving, site, declaration, initialised);
  } else if (declaration) {
    edits.insert(
      declaration.end!,
      isStatic
        ? `; ${staticBlock(site, "attach(this)")}`
        : `; #${site} = ${isInItsModule(site)} && ${site}().attach(this);`,
    );
  } else if (name[0] === "#") {
    return "compiling its decorator or accessor keyword hides it";
  } else {
    if (initialised)
      weaving.wrapExpression(initialised.object, `${siteFunction(site, "initialisee")}(`, ")");
    for (const { object } of targets)
      weaving.wrapExpression(object, `${siteFunction(site, "assignee")}(`, ")");
    if (targets.length === 0 && !initialised && isClass(owner))
      edits.insert(owner.body.end! - 1, `; ${staticBlock(site, "expect(this)")} `);
  }
  const strict = isClass(owner) || place.strict || hasUseStrict(owner.body);
  return {
    is: "field",
    seals: runnable.text.includes("Object.seal") || undefined,
    sloppy: !strict || undefined,
  };
}
