import { expect } from "chai";
import { once } from "node:events";
import fs from "node:fs";
import { get } from "node:http";
import path from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout as pause } from "node:timers/promises";
import { emptyFolder, exec } from "../../support/project.js";
import { copyOf, dividingBy, installed } from "./support.js";

describe("pm2 in cluster mode", function () {
  this.timeout(300_000);
  const PM2_HOME = emptyFolder("pm2");
  const pidFile = path.join(PM2_HOME, "pm2.pid");
  // These two keep pm2 from asking whether it has a newer version.
  const offline = { PM2_DISABLE_VERSION_CHECK: "true", PM2_DISCRETE_MODE: "true" };

  after(async () => {
    if (!fs.existsSync(pidFile)) return;
    // The daemon ends its workers, and then removes the file.
    process.kill(Number(fs.readFileSync(pidFile, "utf8")), "SIGTERM");
    while (fs.existsSync(pidFile)) await pause(100);
  });

  /** Starts an application, and gives the price that each of its two workers answers with. */
  async function pricesOf(name, files, env) {
    const app = copyOf("tools", files);
    const { status, stdout, stderr } = await exec(
      process.execPath,
      [installed("pm2/bin/pm2"), "start", "ecosystem.config.cjs"],
      { cwd: app.dir, env: { PM2_HOME, ...offline, SHOP_NAME: name, ...env } },
    );
    expect(status, stdout + stderr).to.equal(0);
    const prices = new Map();
    while (prices.size < 2) {
      const [response] = await once(get({ socketPath: app.path("shop.sock") }), "response");
      const { pid, price } = await json(response);
      prices.set(pid, price);
    }
    return [...prices.values()];
  }

  const config = { aspects: ["aspect.js"] };

  it("runs advice in each worker", async () => {
    const files = { "aop.config.json": config, "aspect.js": dividingBy(2) };
    expect(await pricesOf("first", files)).to.deep.equal([50, 50]);
  });

  it("gives a second application under the same daemon its own aspects", async () => {
    const files = { "aop.config.json": config, "aspect.js": dividingBy(4) };
    expect(await pricesOf("second", files)).to.deep.equal([25, 25]);
  });

  it("takes WEFT_CONFIG from the application's env", async () => {
    const files = { "live.json": config, "aspect.js": dividingBy(5) };
    expect(await pricesOf("third", files, { SHOP_CONFIG: "live.json" })).to.deep.equal([20, 20]);
  });
});
