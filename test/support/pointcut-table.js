// Runs a program under a table of pointcuts, and compares the join points that each one reaches.
import { expect } from "chai";
import { fileURLToPath } from "node:url";
import { batch } from "./batch.js";
import { linesOf, project } from "./project.js";

const ONE_AT_A_TIME = fileURLToPath(
  new URL("../programs/support/one-pointcut-at-a-time.js", import.meta.url),
);

/** Rewrites the few shapes of import and export that the tables use. */
function toCommonJs(text) {
  const names = [
    ...text.matchAll(/^\s*export (?:async )?(?:class|function\*?|const) ([\w$]+)/gm),
  ].map(([, name]) => name);
  return (
    text
      .replace(
        /^\s*import (?:\* as )?(.+) from (".+");/gm,
        (_, what, from) => `const ${what.replaceAll(" as ", ": ")} = require(${from});`,
      )
      .replace(/^\s*import (".+");/gm, "require($1);")
      .replace(/^(\s*)export default /gm, "$1module.exports = ")
      .replace(/^(\s*)export /gm, "$1") +
    names.map((name) => `\nexports.${name} = ${name};`).join("")
  );
}

function aspectFor(pointcuts) {
  const advice = pointcuts.map(
    (pointcut, i) => `advise(${JSON.stringify(pointcut)}, {
      before(point) { seen[${i}].push(String(point)); },
    });`,
  );
  return `
    import { advise } from "weft-aop";
    const seen = ${JSON.stringify(pointcuts.map(() => []))};
    ${advice.join("\n")}
    process.on("exit", () => console.log(JSON.stringify(seen)));
  `;
}

function projectOf({ files, pointcuts, type, includePaths }) {
  const isRewritten = (file) =>
    type === "commonjs" && file.endsWith(".js") && !file.startsWith("node_modules");
  const sources = Object.entries(files).map(([file, text]) => [
    file,
    isRewritten(file) ? toCommonJs(text) : text,
  ]);
  return project({
    ...Object.fromEntries(sources),
    "package.json": { type },
    "aop.config.json": { aspects: ["aspect.mjs"], includePaths },
    "aspect.mjs": aspectFor(pointcuts),
  });
}

const reportOf = async (running) => JSON.parse((await linesOf(running)).at(-1));

const addToRunAlone = batch((tables) => {
  const jobs = tables.map((table) => ({
    dir: projectOf(table).dir,
    files: Object.keys(table.files),
    pointcuts: table.pointcuts,
  }));
  return reportOf(project({ "tables.json": jobs }).node(ONE_AT_A_TIME));
});

/**
 * `execution(Broker->buy)` is written `Broker->buy` in a table, and `get(Account->id)` is written
 * `get:Account->id`.
 */
const brief = (points) =>
  points
    .map((point) =>
      point
        .replace(/^(\w+)\((.*)\)$/, "$1:$2")
        .replace(/^(?:execution|call|(?:static)?initialization):/, ""),
    )
    .join(" ");

/**
 * `files` are ESM, and start at `app.js`, which leaves any promise in `globalThis.done`. `rows`
 * maps each pointcut to all that it reaches, in order. They run together under the loader, and then
 * alone, so that none can rely on what another opened.
 */
export function pointcutTable(
  title,
  files,
  rows,
  { formats = ["module", "commonjs"], includePaths = [] } = {},
) {
  const pointcuts = Object.keys(rows);
  for (const type of formats) {
    describe(`${title} (${type})`, () => {
      const table = { files, pointcuts, type, includePaths };
      const runAlone = addToRunAlone(table);
      let together;
      let alone;
      before(async () => {
        const reports = await Promise.all([reportOf(projectOf(table).app()), runAlone()]);
        [together, alone] = reports.map((report) => report.map(brief));
      });
      pointcuts.forEach((pointcut, i) =>
        it(pointcut, () => {
          expect(together[i], "beside the other pointcuts").to.equal(rows[pointcut]);
          expect(alone[i], "alone").to.equal(rows[pointcut]);
        }),
      );
    });
  }
}
