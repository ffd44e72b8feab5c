import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { emptyFolder, exec, project, repository } from "../../support/project.js";
import { nativeBinary } from "./support.js";

async function succeed(file, args, options) {
  const { status, stdout, stderr } = await exec(file, args, options);
  expect(status, stdout + stderr).to.equal(0);
  return { stdout: stdout.trim(), stderr };
}

/** Weft as it is published, from the build that is there. */
async function tarball() {
  const folder = emptyFolder("weft");
  const manifest = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));
  // Its `prepare` would build again.
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  for (const name of manifest.files.filter((pattern) => !pattern.startsWith("!"))) {
    fs.cpSync(path.join(repository, name), path.join(folder, name), { recursive: true });
  }
  const { stdout } = await succeed("npm", ["pack", "--silent"], { cwd: folder });
  return path.join(folder, stdout);
}

describe("a pnpm workspace", function () {
  this.timeout(300_000);

  it("runs advice in the application and in a package of the workspace", async () => {
    const workspace = project({
      "aop.config.json": null,
      "pnpm-workspace.yaml": "packages: [apps/*, packages/*]\nupdateNotifier: false\n",
      "packages/prices/package.json": { name: "prices", type: "module", exports: "./index.ts" },
      "packages/prices/index.ts": "export function price(): number { return 100; }",
      "apps/shop/package.json": {
        name: "shop",
        type: "module",
        scripts: { start: "node --import weft-aop/loader app.js" },
        dependencies: { prices: "workspace:*", "weft-aop": `file:${await tarball()}` },
      },
      "apps/shop/aop.config.json": {
        aspects: ["aspect.js"],
        includePaths: ["node_modules/prices"],
      },
      "apps/shop/aspect.js": `import { advise } from "weft-aop";
        advise("execution(prices/**#price(*)) || execution(fee(*))", {
          around: (call) => call.proceed() / 2,
        });`,
      "apps/shop/app.js": `import { price } from "prices";
        function fee() { return 8; }
        console.log("total", price(), fee());`,
    });
    fs.rmSync(workspace.path("node_modules"), { recursive: true });
    const { stdout: registry } = await succeed("npm", ["config", "get", "registry"]);
    const pnpm = (...args) => succeed(nativeBinary("@pnpm", "pnpm"), args, { cwd: workspace.dir });

    await pnpm("install", "--prefer-offline", "--registry", registry);
    const { stdout, stderr } = await pnpm("--filter", "shop", "start");
    expect(stdout).to.include("total 50 4");
    expect(stdout + stderr).to.not.include("weft:");
  });
});
