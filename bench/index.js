// npm run bench [-- part...] [--rounds N] [--only "Around"] [--no-peers]
import os from "node:os";
import { parseArgs } from "node:util";
import { bundle } from "./bundle.js";
import { calls } from "./calls/index.js";
import { coldStart } from "./cold.js";
import { express } from "./express/index.js";
import { probes } from "./probes.js";
import { programs } from "./programs/index.js";
import { startUp } from "./start-up.js";
import { typescript } from "./typescript.js";

const PARTS = {
  programs,
  calls,
  "start-up": startUp,
  cold: coldStart,
  express,
  typescript,
  bundle,
  probes,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string" },
    only: { type: "string" },
    "no-peers": { type: "boolean" },
  },
});
const unknown = positionals.find((name) => !(name in PARTS));
if (unknown)
  throw new Error(
    `There is no benchmark "${unknown}". Choose from ${Object.keys(PARTS).join(", ")}.`,
  );

console.log(
  `Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  await PARTS[name]({
    rounds: values.rounds && Number(values.rounds),
    only: values.only,
    peers: !values["no-peers"],
  });
}
