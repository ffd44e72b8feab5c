// Writes a counter, or a tracing channel, into each function that Weft would open.
import MagicString from "magic-string";
import { parsePointcut } from "../../dist/pointcut/parse.js";
import { readModule } from "../../dist/source/read-module.js";
import { select } from "../../dist/weaver/select.js";
import { EVERY_FUNCTION } from "../support.js";

const PLAN = { pointcuts: [parsePointcut(EVERY_FUNCTION)], introductions: [], rules: [] };
const COUNT = "$tally.calls++";

/** The text before and after a function's statements, and around an arrow function's expression. */
const COUNTER = { block: [`;${COUNT};`, ""], expression: [`(${COUNT}, `, ")"] };
const TRACED = {
  block: [";return $channel.traceSync(() => {", "}, {});"],
  expression: ["$channel.traceSync(() => (", "), {})"],
};

export const EDITS = {
  counter: () => COUNTER,
  // `await` and `yield` cannot move into a callback.
  tracingChannel: (node) => (node.async || node.generator ? COUNTER : TRACED),
};

export function editFunctions(text, file, editFor) {
  const model = readModule({ text, file, module: file, format: "auto" });
  const functions = select(model, PLAN).sites.filter(({ is }) => is === "function");
  const output = new MagicString(text);
  for (const { node } of functions.map((site) => site.model)) {
    const { body } = node;
    const isBlock = body.type === "BlockStatement";
    const [before, after] = editFor(node)[isBlock ? "block" : "expression"];
    output.appendRight(
      isBlock ? (body.directives.at(-1)?.end ?? body.start + 1) : body.start,
      before,
    );
    if (isBlock) output.appendRight(body.end - 1, after);
    else output.prependLeft(body.end, after);
  }
  return output.toString();
}
