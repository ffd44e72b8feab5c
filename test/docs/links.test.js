// People read the manual in node_modules too, so a link must lead to something that is packed.
import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { PAGES, textOf } from "../support/manual.js";
import { exec, project, repository } from "../support/project.js";

const withoutCodeBlocks = (markdown) => markdown.replace(/^```[^]*?^```$/gm, "");

/** The targets of a page's links and images, other than those on the web. */
function linksIn(page) {
  const prose = withoutCodeBlocks(textOf(page)).replace(/(`+).*?\1/g, "");
  return [...prose.matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, target]) => target);
}

/** The anchors that GitHub and npm give to a page's headings. */
function anchorsIn(page) {
  const headings = [...withoutCodeBlocks(textOf(page)).matchAll(/^#+ (.+)$/gm)];
  return headings.map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

/** Asks npm, in a copy without scripts: `prepare` would rebuild dist under the other tests. */
async function packedFiles() {
  const manifest = { ...JSON.parse(textOf("package.json")), scripts: {} };
  const copy = project({});
  const included = manifest.files.filter((entry) => !entry.startsWith("!"));
  for (const entry of ["README.md", ...included])
    fs.cpSync(path.join(repository, entry), path.join(copy.dir, entry), { recursive: true });
  fs.writeFileSync(path.join(copy.dir, "package.json"), JSON.stringify(manifest));

  const { stdout } = await exec("npm", ["pack", "--dry-run", "--json", "--offline"], {
    cwd: copy.dir,
  });
  const [{ files }] = Object.values(JSON.parse(stdout));
  return files.map((file) => file.path);
}

describe("the links of the documentation", () => {
  let packed;
  before(async () => {
    packed = await packedFiles();
  });

  function works(link, page) {
    const [file, anchor] = link.split("#");
    const target = file ? path.posix.join(path.posix.dirname(page), file) : page;
    const isPacked = packed.some((name) => name === target || name.startsWith(`${target}/`));
    return isPacked && (anchor === undefined || anchorsIn(target).includes(anchor));
  }

  for (const page of PAGES) {
    it(`${page} links only to files and headings that are packed`, () => {
      expect(linksIn(page).filter((link) => !works(link, page))).to.deep.equal([]);
    });
  }

  it("lead from the README to every page", () => {
    const linked = linksIn("README.md").map((link) => link.split("#")[0]);
    expect(["README.md", ...linked]).to.include.members(PAGES);
  });
});
