// The recipe for Next.js, built for production and served on the loopback interface.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { project } from "../../support/project.js";
import { startProcess } from "../../support/server.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const NEXT = "node_modules/next/dist/bin/next";
const OFFLINE = { NEXT_TELEMETRY_DISABLED: "1", NEXT_IGNORE_INCORRECT_LOCKFILE: "1", CI: "1" };

describe("Next.js", function () {
  this.timeout(300_000);
  let server;
  const get = async (path) => (await fetch(server.match[1] + path)).text();

  before(async () => {
    const site = project({});
    fs.cpSync(here("site"), site.dir, { recursive: true });
    for (const name of ["next", "react", "react-dom"])
      site.link(`node_modules/${name}`, here(`node_modules/${name}`));
    const built = await site.node([NEXT, "build", "--webpack"], { env: OFFLINE });
    expect(built.status, built.stdout + built.stderr).to.equal(0);
    expect(built.stdout + built.stderr).to.not.match(/warning/i);

    for (const file of ["aop.config.json", "aspect.ts", "server"])
      fs.rmSync(site.path(file), { recursive: true });
    server = await startProcess(
      process.execPath,
      [NEXT, "start", "--hostname", "127.0.0.1", "--port", "0"],
      /(http:\/\/127\.0\.0\.1:\d+)[^]*Ready/,
      { cwd: site.dir, env: { ...process.env, ...OFFLINE, NO_COLOR: "1" } },
    );
  });

  after(() => server?.stop());

  it("runs advice under a server component", async () => {
    expect(await get("/")).to.include("<p>orders for a page</p><button>0</button>");
  });

  it("runs advice under a route handler", async () => {
    expect(await get("/api/orders")).to.equal("orders for a route");
  });

  it("runs advice under the pages router", async () => {
    expect(await get("/api/legacy")).to.equal("orders for the pages router");
    expect(server.output.stderr).to.equal("");
  });
});
