// Each bundler, set up as a user would for Node. This file is copied into the project that it builds.
import { createRequire } from "node:module";
import path from "node:path";

const require = createRequire(import.meta.url);
const extensionFor = (format) => (format === "cjs" ? "cjs" : "mjs");

async function esbuild({ entries, out, format, minify, split, external, browser, plugin }) {
  const { default: weft } = await import("weft-aop/esbuild");
  return {
    entryPoints: entries,
    outdir: out,
    outExtension: { ".js": `.${extensionFor(format)}` },
    bundle: true,
    platform: browser ? "browser" : "node",
    format,
    minify,
    splitting: split,
    external,
    sourcemap: true,
    logLevel: "warning",
    plugins: [weft(plugin)],
  };
}

function rollupOutput({ out, format }) {
  const names = `[name].${extensionFor(format)}`;
  return { dir: out, format, entryFileNames: names, chunkFileNames: names };
}

async function rollup(settings) {
  const { default: weft } = await import("weft-aop/rollup");
  const { default: commonjs } = await import("@rollup/plugin-commonjs");
  const { default: resolve } = await import("@rollup/plugin-node-resolve");
  const { default: terser } = await import("@rollup/plugin-terser");
  const { entries, minify, external, plugin, typescript } = settings;
  const compiler = typescript && (await import("@rollup/plugin-typescript")).default(typescript);
  return {
    input: entries,
    external,
    output: { ...rollupOutput(settings), sourcemap: true },
    plugins: [compiler, resolve(), commonjs(), weft(plugin), minify && terser()],
  };
}

async function vite(settings) {
  const { default: weft } = await import("weft-aop/vite");
  const { entries, out, minify = false, external, browser, plugin } = settings;
  return {
    configFile: false,
    logLevel: "warn",
    plugins: [weft(plugin)],
    ssr: { external },
    build: {
      ssr: !browser,
      outDir: out,
      minify,
      sourcemap: true,
      commonjsOptions: { include: [/\.cjs$/] },
      rollupOptions: { input: entries, output: rollupOutput(settings) },
    },
  };
}

function webpack(settings) {
  const { entries, out, format, minify, split, external = [], browser, plugin } = settings;
  const { cache, typescript } = settings;
  const weft = require("weft-aop/webpack");
  const isModule = format !== "cjs";
  return {
    mode: minify ? "production" : "development",
    target: browser ? "web" : "node20",
    entry: Object.fromEntries(entries.map((file) => [path.parse(file).name, `./${file}`])),
    output: {
      path: path.resolve(out),
      filename: `[name].${extensionFor(format)}`,
      module: isModule,
    },
    experiments: { outputModule: isModule },
    externals: external.map((name) => ({ [name]: `commonjs ${name}` })),
    optimization: split ? { splitChunks: { chunks: "all", minSize: 0 } } : {},
    devtool: "source-map",
    resolve: { extensions: [".js", ".ts"] },
    module: { rules: [typescript && { test: /\.ts$/, loader: "ts-loader", options: typescript }] },
    ...(cache && { cache: { type: "filesystem" } }),
    plugins: [weft(plugin)],
  };
}

export const configure = { esbuild, rollup, vite, webpack };
