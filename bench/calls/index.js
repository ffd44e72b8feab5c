// The cost of one call, with 200 advised targets warm. One loop calls them all, through a small
// function for each.
import { compare, LOADER, node, printTable, times, workspace } from "../support.js";
import { PEERS, WEFT_ADVICE } from "./contenders.js";
import { SCENARIOS, workByHand } from "./scenarios.js";

const TARGETS = 200;
const STATE = 'import { state } from "./state.js";';
const REQUIRED_STATE = 'const { state } = require("./state.js");';
const lines = (write) => Array.from({ length: TARGETS }, (_, i) => write(i)).join("\n");

/**
 * `total` and `seen` sum up one pass over the targets, and have to be the same for every contender.
 */
const driver = ({ isAsync }) => `
  async function pass(repeats) {
    let total = 0;
    state.seen = 0;
    for (const caller of callers) total = (total + ${isAsync ? "await " : ""}repeat(caller, repeats)) | 0;
    return total;
  }
  ${isAsync ? "async " : ""}function repeat(caller, repeats) {
    let total = 0;
    for (let r = 0; r < repeats; r++) total = (total + ${isAsync ? "await " : ""}caller(r & 127, 1)) | 0;
    return total;
  }
  async function timed(repeats) {
    const start = performance.now();
    await pass(repeats);
    return (performance.now() - start) * 1e6 / repeats / callers.length;
  }
  const total = await pass(3), { seen } = state;
  let ns = await timed(20);
  for (const start = performance.now(); performance.now() - start < 1200;) ns = await timed(Math.ceil(1e5 / ns));
  const samples = [];
  for (let i = 0; i < 15; i++) samples.push(await timed(Math.ceil(1e5 / ns)));
  console.log(JSON.stringify({ ns: Math.min(...samples), total, seen }));`;

function program(scenario, { work = "", setUp = "const prepare = (target) => target;", ...needs }) {
  const { declare, create, use, isSloppy } = scenario;
  const file = isSloppy ? "targets.cjs" : "targets.js";
  return {
    "state.js": "export const state = { seen: 0, last: {} };",
    [file]: `${isSloppy ? REQUIRED_STATE : STATE}\n${lines((i) => declare(i, work, needs))}`,
    "app.js": `${STATE}
      import * as declared from "./${file}";
      ${setUp}
      const targets = Object.fromEntries(Object.entries(declared).map(([name, target]) => [name, prepare(target)]));
      const callers = [${lines((i) => `((object) => (a, b) => ${typeof use === "string" ? use : use(i)})(${create(i)}),`)}];
      ${driver(scenario)}`,
  };
}

function contendersFor(scenario, withPeers) {
  const { kind, advice, pointcut } = scenario;
  const byHand = workspace(program(scenario, { work: workByHand(scenario) }));
  const woven = workspace({
    ...program(scenario, {}),
    "aop.config.json": { aspects: ["aspect.js"], open: advice.length > 0 ? [] : [pointcut] },
    "aspect.js": `${STATE} import { advise } from "weft-aop"; ${advice.map((name) => `advise("${pointcut}", { ${WEFT_ADVICE[name](kind)} });`).join("\n")}`,
  });
  const peers = Object.entries(withPeers && !scenario.withoutPeers ? PEERS : {})
    .filter(([, peer]) => peer.setUp(scenario))
    .map(([name, peer]) => {
      const dir = workspace(
        program(scenario, { ...peer, setUp: peer.setUp(scenario) }),
        peer.packages,
      );
      return [name, () => node(dir, ["app.js"])];
    });
  return {
    hand: () => node(byHand, ["app.js"]),
    Weft: () => node(woven, [...LOADER, "app.js"]),
    ...Object.fromEntries(peers),
  };
}

export async function calls({ rounds = 5, only = "", peers = true }) {
  const names = ["Weft", ...(peers ? Object.keys(PEERS) : [])];
  const rows = [["", "By hand", ...names]];
  for (const [title, scenario] of Object.entries(SCENARIOS).filter(([name]) =>
    new RegExp(only).test(name),
  )) {
    const results = await compare(contendersFor(scenario, peers), rounds);
    const { hand } = results;
    for (const [name, { total, seen }] of Object.entries(results)) {
      if (total !== hand.total || seen !== hand.seen)
        throw new Error(
          `${title}: ${name} computed ${[total, seen]}, but the code written by hand ${[hand.total, hand.seen]}`,
        );
    }
    const cell = (result) =>
      result ? `${result.ns.toFixed(result.ns < 100 ? 1 : 0)} (${times(result.ns / hand.ns)})` : "";
    rows.push([title, hand.ns.toFixed(1), ...names.map((name) => cell(results[name]))]);
  }
  printTable("Nanoseconds a call, and the ratio to the same work written by hand", rows);
}
