// node build.js <tool> <settings as JSON>...    Warnings and errors go to stderr.
import { promisify } from "node:util";
import { configure } from "./tools.js";

const builders = {
  async esbuild(config) {
    await (await import("esbuild")).build(config);
  },
  async rollup(config) {
    const bundle = await (await import("rollup")).rollup(config);
    await bundle.write(config.output);
  },
  async vite(config) {
    await (await import("vite")).build(config);
  },
  async webpack(config) {
    const { default: webpack } = await import("webpack");
    // Given a callback, it closes the compiler, which writes its cache.
    const stats = await promisify(webpack)(config);
    const report = stats.toString("errors-warnings");
    if (stats.hasErrors()) throw new Error(report);
    if (stats.hasWarnings()) console.error(report);
  },
};

const [tool, ...builds] = process.argv.slice(2);
try {
  for (const settings of builds) await builders[tool](await configure[tool](JSON.parse(settings)));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
