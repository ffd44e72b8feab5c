// Watchers and the dev server follow edits to aspects and to the configuration.
import { setTimeout } from "node:timers/promises";
import { expect } from "chai";
import { linesOf } from "../../support/project.js";
import { BUNDLERS, describeFor, OTHER_VERSIONS, projectFor } from "./support.js";

const multiplying = (name, factor) => `import { advise } from "weft-aop";
  import { unit } from "../unit.js";
  advise("execution(${name}(*))", { around: (call) => call.proceed() * ${factor} * unit });`;

const FILES = {
  "aop.config.json": { aspects: ["aspects"] },
  "aspects/first.js": multiplying("price", 2),
  "unit.js": "export const unit = 1;",
  "price.js": "export const price = () => 100;",
  "fee.js": "export const fee = () => 5;",
  "shop.js": `import { fee } from "./fee.js";
    import { price } from "./price.js";
    export const result = () => price() + " " + fee();`,
  "app.js": `import { result } from "./shop.js"; console.log(result());`,
};

/** Each edit, and what the program prints after it. */
const EDITS = [
  [{}, "200 5"],
  [{ "aspects/first.js": multiplying("fee", 2) }, "100 10"],
  [{ "aspects/first.js": multiplying("(", 2) }, "failed"],
  [{ "aspects/first.js": multiplying("fee", 3) }, "100 15"],
  [{ "aspects/second.js": multiplying("price", 4) }, "400 15"],
  [{ "unit.js": "export const unit = 10;" }, "4000 150"],
  [{ "aop.config.json": { aspects: ["aspects/second.js"] } }, "4000 5"],
];

/** A watcher may need more than one turn for an edit. `look` waits for the next and gives its result. */
async function followEdits(app, look) {
  for (const [files, expected] of EDITS) {
    app.write(files);
    const deadline = Date.now() + 30_000;
    // Rollup stops watching a folder for a moment after each change in it, and may miss the next.
    const savingAgain = setInterval(() => app.write(files), 5000).unref();
    let seen;
    try {
      while (seen !== expected && Date.now() < deadline) seen = await look();
    } finally {
      clearInterval(savingAgain);
    }
    expect(seen, JSON.stringify(files)).to.equal(expected);
  }
}

describe("Edits are followed by", () => {
  for (const bundler of BUNDLERS) {
    it(`the watcher of ${bundler.title}`, async () => {
      const app = projectFor(bundler, FILES);
      const watcher = app.watch();
      try {
        await followEdits(app, async () => {
          if ((await watcher.next(/built|failed/)) === "failed") return "failed";
          return (await app.node("out/app.mjs")).stdout.trim();
        });
      } finally {
        watcher.stop();
      }
    });
  }

  for (const vite of [...BUNDLERS, ...OTHER_VERSIONS].filter(({ tool }) => tool === "vite")) {
    describeFor(vite, () => {
      it("in its dev server", async () => {
        const app = projectFor(vite, FILES);
        const server = app.start(["dev-server.js"]);
        try {
          await followEdits(app, async () => {
            await setTimeout(200);
            server.send("/shop.js");
            return (await server.next(/.+\n/)).replace(/:.*|\n/g, "");
          });
        } finally {
          server.stop();
        }
      });
    });
  }

  it("webpack's cache on disk", async () => {
    const webpack = BUNDLERS.find(({ tool }) => tool === "webpack");
    const app = projectFor(webpack, FILES);
    const edits = [
      ...EDITS.slice(0, 2),
      [{ "aspects/second.js": multiplying("price", 4) }, "400 10"],
    ];
    for (const [files, expected] of edits) {
      app.write(files);
      await linesOf(app.build({ cache: true }));
      expect(await linesOf(app.runAlone())).to.deep.equal([expected]);
    }
  });
});
