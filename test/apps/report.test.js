import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { emptyFolder, exec, expectRefusal, linesOf, project } from "../support/project.js";

const chromium = ["chromium", "chromium-browser"]
  .flatMap((name) =>
    process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, name)),
  )
  .find(fs.existsSync);

const MARKUP =
  "</code></pre></script><img id=injected src=x><script>document.title='injected'</script>";
const FILES = {
  "aspect.js": `/** @Aspect */ export class Audit {
    /** @Around("execution(Shop->*(*))") */ record() {}
    /** @Before("execution(Shop->buy(*))") */ permit() {}
    /** @After("execution(Gone->away(*))") */ idle() {}
  }
  /** @Aspect */ export class Timing { /** @Around("execution(format(*))") */ measure() {} }`,
  "shop.js": `export class Shop {\n  buy() {}\n${"\n".repeat(20)}  // needle\n${"\n".repeat(20)}  ${JSON.stringify(MARKUP)}() {}\n}`,
  "<b id=injected>'&\".js": `export function format() {} // ${MARKUP} <!--`,
  "untouched.js": "export const secret = 1;",
  "web/routes/admin.js": `router.post("/reset", (request) => request.list.map((secret) => secret));`,
  "web/routes/broken.js": "function (",
};

describe("weft report", () => {
  let example;
  before(async () => {
    example = project(FILES);
    expect(await linesOf(example.weft("report"))).to.deep.equal(["Wrote weft-report.html"]);
  });

  it("refers to nothing outside the page, and leaves out the source of files without advice", () => {
    const page = example.read("weft-report.html");
    expect(
      [...page.matchAll(/\b(?:href|src)="([^"]*)"/g)]
        .map(([, target]) => target)
        .filter((target) => !page.includes(`id="${target.slice(1)}"`)),
    ).to.deep.equal([]);
    expect(page)
      .to.not.match(/url\(|@import|<link|secret/)
      .and.not.include(example.dir);
  });

  it("groups modules by folder, and shows findings in their places", () => {
    const page = example.read("weft-report.html");
    const [folder] = /<details class="folder".*/.exec(page);
    expect(folder.replace(/<[^>]*>/g, "")).to.equal("web/routes/ 1 finding1");
    expect(page).to.match(/id="module3-1">.*\n.*<div class="finding warning">/);
    expect(page).to.match(/Gone-&#62;away\(\*\)\)<\/code><div class="finding error">/);
  });

  it("writes the same page wherever --out says", async () => {
    await linesOf(example.weft(["report", "--out", "out/page.html"]));
    expect(example.read("out/page.html"))
      .to.equal(example.read("weft-report.html"))
      .and.equal((await example.weft(["report", "-o", "-"])).stdout);
    await expectRefusal(example.weft(["report", "--out", "out"]), "out: cannot write the report");
  });

  describe("in Chromium", () => {
    before(function () {
      if (chromium) return;
      console.log("\n  Skipping the report's browser tests: there is no chromium on the PATH.");
      this.skip();
    });

    /** The document after its script has run. */
    async function render(hash = "") {
      const { status, stdout, stderr } = await exec(chromium, [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
        `--user-data-dir=${emptyFolder()}`,
        "--dump-dom",
        pathToFileURL(example.path("weft-report.html")).href + hash,
      ]);
      expect(status, stderr).to.equal(0);
      return stdout;
    }
    const shown = (dom, pattern) =>
      [...dom.matchAll(pattern)].filter(([tag]) => !tag.includes("hidden")).map(([, id]) => id);
    const modules = (dom) => shown(dom, /<section class="card file" id="(\w+)"[^>]*>/g);
    const textOf = (dom) =>
      dom
        .replace(/<[^>]*>/g, "")
        .replaceAll("&lt;", "<")
        .replaceAll("&gt;", ">")
        .replaceAll("&amp;", "&");

    it("shows aspects against modules and the advice in the source, with names and source as text", async () => {
      const dom = await render();
      expect(modules(dom)).to.deep.equal(["module0", "module1", "module3"]);
      const [row] = /<details class="module" id="row-module1".*?<\/summary>/.exec(dom);
      expect(textOf(row)).to.equal("shop.js2");
      expect(textOf(dom))
        .to.include("execution(Shop->buy) 1 Before Audit.permit 2 Around Audit.record")
        .and.include("matches nothing")
        .and.include(`execution(Shop->${MARKUP})`)
        .and.include(`// ${MARKUP} <!--`)
        .and.include("<b id=injected>'&\".js");
      expect(dom)
        .to.include("<title>project: Weft report</title>")
        .and.not.match(/<(?:img|b) id=/);
    });

    it("searches advice", async () => {
      const dom = await render("#q=timing.MEASURE");
      expect(modules(dom)).to.deep.equal(["module0"]);
      expect(shown(dom, /<details class="module" id="row-(\w+)"[^>]*>/g)).to.deep.equal([
        "module0",
      ]);
      expect(shown(dom, /<details class="advice" id="([\w-]+)"[^>]*>/g)).to.deep.equal([
        "advice1-0",
      ]);
      expect(dom).to.include(">1 of 4 modules<");
    });

    it("lists the functions that lack any advice, or one aspect's", async () => {
      const functions = (dom) => shown(dom, /<div class="row entry"[^>]*><[^>]*>([^<]*)/g);
      const ofShownModules = (dom) => dom.replace(/<details class="module"[^>]* hidden.*/g, "");
      const bare = await render("#without=any");
      expect(functions(ofShownModules(bare))).to.deep.equal(['router.post("/reset")']);
      expect(bare).to.include(">1 function in 1 of 4 modules<");
      const untimed = await render("#q=buy&without=1");
      expect(functions(ofShownModules(untimed))).to.deep.equal(["Shop-&gt;buy"]);
    });

    it("searches source, and opens the folded lines that hold a word", async () => {
      const dom = await render(`#q=needle+${encodeURIComponent("<img")}`);
      expect(modules(dom)).to.deep.equal(["module1"]);
      expect(dom).to.match(/<details open=""><summary>\d+ lines/);
    });
  });
});
