// Cold and warm starts of a Nest application in TypeScript, beside tsx and ts-node.
import fs from "node:fs";
import path from "node:path";
import {
  compare,
  environment,
  LOADER,
  node,
  PRINT_PEAK_MEMORY,
  printTable,
  times,
  workspace,
} from "./support.js";

const FEATURES = 40;

/**
 * The four files of one feature. tsx emits no decorator metadata, so `@Inject` names each
 * dependency.
 */
const feature = (n) => ({
  [`src/f${n}/types.ts`]: `
    export type Status = "open" | "closed";
    export interface Item { id: number; status: Status }`,
  [`src/f${n}/service.ts`]: `
    import { Injectable } from "@nestjs/common";
    import { Item, Status } from "./types";
    @Injectable()
    export class Service${n} {
      private readonly items: Item[] = [];
      add(status: Status): Item { const item = { id: this.items.length, status }; this.items.push(item); return item; }
      async find(id: number): Promise<Item | undefined> { return this.items[id]; }
    }`,
  [`src/f${n}/controller.ts`]: `
    import { Body, Controller, Get, Inject, Param, Post } from "@nestjs/common";
    import { Service${n} } from "./service";
    import { Item, Status } from "./types";
    @Controller("f${n}")
    export class Controller${n} {
      constructor(@Inject(Service${n}) private readonly service: Service${n}) {}
      @Post() add(@Body("status") status: Status): Item { return this.service.add(status); }
      @Get(":id") find(@Param("id") id: string) { return this.service.find(Number(id)); }
    }`,
  [`src/f${n}/module.ts`]: `
    import { Module } from "@nestjs/common";
    import { Controller${n} } from "./controller";
    import { Service${n} } from "./service";
    @Module({ controllers: [Controller${n}], providers: [Service${n}] })
    export class Module${n} {}`,
});

const numbers = Array.from({ length: FEATURES }, (_, n) => n);

const FILES = {
  ...Object.assign({}, ...numbers.map(feature)),
  "src/main.ts": `
    import "reflect-metadata";
    import { Module } from "@nestjs/common";
    import { NestFactory } from "@nestjs/core";
    import { Controller0 } from "./f0/controller";
    ${numbers.map((n) => `import { Module${n} } from "./f${n}/module";`).join("\n")}
    @Module({ imports: [${numbers.map((n) => `Module${n}`)}] })
    class AppModule {}
    void NestFactory.createApplicationContext(AppModule, { logger: ["error"] }).then((app) => {
      app.get(Controller0).add("open");
      if ((globalThis as any).advised === 0) throw new Error("no advice ran");
      ${PRINT_PEAK_MEMORY}
    });`,
  "package.json": { type: "commonjs" },
  "tsconfig.json": {
    compilerOptions: {
      module: "nodenext",
      target: "es2023",
      types: ["node"],
      rootDir: "src",
      outDir: "dist",
      skipLibCheck: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
    include: ["src"],
  },
  "aop.config.json": { appDir: "src", aspects: ["aspect.mjs"], cacheDir: ".weft" },
  "aspect.mjs": `
    import { advise } from "weft-aop";
    globalThis.advised = 0;
    advise("execution(Service*->*(*))", { before() { globalThis.advised++; } });`,
};

const PACKAGES = [
  "@nestjs/common",
  "@nestjs/core",
  "@types/node",
  "reflect-metadata",
  "ts-node",
  "tsx",
  "typescript",
];

export async function typescript({ rounds = 5 }) {
  const dir = workspace(FILES, PACKAGES);
  // tsx keeps its cache in the folder for temporary files.
  const { TMPDIR } = environment;
  environment.TMPDIR = path.join(dir, ".tsx");
  fs.mkdirSync(environment.TMPDIR);
  const run = (flags) => () => node(dir, [...flags, "src/main.ts"]);
  const without = (cache, start) => () => {
    fs.rmSync(path.join(dir, cache), { recursive: true, force: true });
    fs.mkdirSync(path.join(dir, cache));
    return start();
  };
  const weft = run(LOADER);
  const tsx = run(["--import", "tsx"]);

  // Each warm start finds the cache that the cold one before it has left.
  const results = await compare(
    {
      "Weft, cold": without(".weft", weft),
      "Weft, warm": weft,
      "tsx, cold": without(".tsx", tsx),
      "tsx, warm": tsx,
      "ts-node": run(["--require", "ts-node/register"]),
      "ts-node, transpile only": run(["--require", "ts-node/register/transpile-only"]),
    },
    rounds,
  );
  environment.TMPDIR = TMPDIR;
  const base = results["Weft, warm"];
  printTable(`Start-up, a Nest application of ${FEATURES * 4 + 1} TypeScript files`, [
    ["", "ms", "Ratio", "Peak MB"],
    ...Object.entries(results).map(([name, { ms, mb }]) => [
      name,
      ms.toFixed(0),
      times(ms / base.ms),
      mb.toFixed(0),
    ]),
  ]);
}
