// node watch.js <tool> <settings as JSON>    Prints a line as each build ends.
import { configure } from "./tools.js";

const ended = (hasFailed) => console.log(hasFailed ? "failed" : "built");

function follow(watcher) {
  watcher.on("event", ({ code }) => {
    if (code === "BUNDLE_END" || code === "ERROR") ended(code === "ERROR");
  });
}

const watchers = {
  async esbuild(config) {
    const setup = (build) => build.onEnd(({ errors }) => ended(errors.length > 0));
    config.plugins.push({ name: "ended", setup });
    await (await (await import("esbuild")).context(config)).watch();
  },
  async rollup(config) {
    follow((await import("rollup")).watch(config));
  },
  async vite(config) {
    config.build.watch = {};
    follow(await (await import("vite")).build(config));
  },
  async webpack(config) {
    const { default: webpack } = await import("webpack");
    webpack(config).watch({}, (error, stats) => ended(error || stats.hasErrors()));
  },
};

const [tool, settings] = process.argv.slice(2);
await watchers[tool](await configure[tool](JSON.parse(settings)));
