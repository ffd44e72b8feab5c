/** Lets an annotation such as `@Retry(attempts=5)` override options for the function it marks. */
import type { Joinpoint, StaticPart } from "../index";
import { checkFields, describe, type Rule } from "./options";
import { messageOf } from "./warnings";

export interface Annotated {
  /** The annotation whose named arguments override these options, such as `"Retry"`. */
  annotation?: string;
}

function overridesIn(part: StaticPart, name: string, rules: Record<string, Rule>): object {
  const args = part.annotations.find((annotation) => annotation.name === name)?.args ?? [];
  if (args.length === 0) return {};

  const [overrides] = args;
  if (args.length > 1 || describe(overrides) !== "an object") {
    const example = `${Object.keys(rules)[0]}=...`;
    throw new TypeError(`@${name}() takes only named literals, as in @${name}(${example}).`);
  }
  // What is written must have a value: a decorator's argument that is no literal has none.
  checkFields(`@${name}`, overrides as object, rules, Object.keys(overrides as object));
  return overrides as object;
}

/** Gives the options that hold at a join point. `rules` are those that an annotation may set. */
export function byAnnotation<Options extends Annotated>(
  advice: string,
  options: Options,
  rules: Record<string, Rule>,
): (point: Joinpoint) => Options {
  if (options.annotation === undefined) return () => options;
  const name = options.annotation.replace(/^@/, "");
  const known = new WeakMap<StaticPart, Options>();

  function read(part: StaticPart): Options {
    try {
      return { ...options, ...overridesIn(part, name, rules) };
    } catch (error) {
      const place = `${part.file}:${part.line}`;
      const message = `${advice}() cannot use the annotation at ${place}. ${messageOf(error)}`;
      throw new TypeError(message, { cause: error });
    }
  }

  return (point) => {
    const part = point.getStaticPart();
    let found = known.get(part);
    if (!found) {
      found = read(part);
      known.set(part, found);
    }
    return found;
  };
}
