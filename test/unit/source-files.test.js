import { expect } from "chai";
import path from "node:path";
import { readConfig } from "../../dist/config/read.js";
import { openProject } from "../../dist/project/project.js";
import { sourceFilesOf } from "../../dist/project/source-files.js";
import { project } from "../support/project.js";

const empty = (names) => Object.fromEntries(names.map((name) => [name, ""]));

function listed(app) {
  const opened = openProject(
    { ...readConfig(app.path("aop.config.json")), cacheDir: false },
    { warn: expect.fail, unwritable: expect.fail },
  );
  return sourceFilesOf(opened).map((file) =>
    path.relative(app.dir, file).replaceAll(path.sep, "/"),
  );
}

describe("the files in scope", () => {
  it("are the scripts, without aspects, declarations, packages or what is excluded", () => {
    const sources = [
      ".config/a.js",
      "a.cjs",
      "a.cts",
      "a.js",
      "a.jsx",
      "a.mjs",
      "a.mts",
      "a.ts",
      "a.tsx",
    ];
    const app = project({
      "aop.config.json": { aspects: ["aspect.js"], excludePaths: ["old"] },
      ...empty([
        ...sources,
        "aspect.js",
        "a.d.ts",
        "a.d.mts",
        "a.json",
        "LICENSE",
        ".git/hook.js",
        "old/a.js",
        "node_modules/p/a.js",
        "lib/node_modules/p/a.js",
      ]),
      "bin/www": "#!/usr/bin/env node\n",
      "bin/deploy": "#!/bin/sh\nnode a.js\n",
    });
    expect(listed(app)).to.deep.equal([...sources, "bin/www"]);
  });

  it("include what includePaths names, once and by real path, whatever the links", () => {
    const app = project({
      "aop.config.json": {
        appDir: "src",
        includePaths: ["node_modules/p", "node_modules/linked", "one.js", "apps/*/node_modules/q"],
      },
      ...empty([
        "src/a.js",
        "one.js",
        "two.js",
        "packages/linked/a.js",
        "node_modules/p/a.js",
        "node_modules/p/node_modules/r/a.js",
        "apps/x/node_modules/q/a.js",
        "apps/x/a.js",
      ]),
    });
    app
      .link("node_modules/linked", app.path("packages/linked"))
      .link("src/loop", app.path("src"))
      .link("src/up", app.dir)
      .link("src/dangling.js", app.path("none"));
    expect(listed(app)).to.deep.equal([
      "apps/x/node_modules/q/a.js",
      "node_modules/p/a.js",
      "one.js",
      "packages/linked/a.js",
      "src/a.js",
    ]);
  });
});
