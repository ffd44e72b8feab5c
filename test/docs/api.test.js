// Holds docs/api.md and the doc comments to the built typings.
import { expect } from "chai";
import { textOf } from "../support/manual.js";
import { repository } from "../support/project.js";
import { readTypings } from "../support/typings.js";

const readPage = (name) => textOf(`docs/${name}`);
const headingsOf = (markdown) => markdown.replace(/^```[^]*?^```$/gm, "").match(/^#+ .*/gm);

/** As GitHub makes it. */
function anchorOf(heading) {
  const words = heading.replace(/^#+ /, "").toLowerCase();
  return words.replace(/[^\w -]/g, "").replaceAll(" ", "-");
}

/** The names in the first column of a section's table. Each must be a link. */
function namesIn(section) {
  const cells = section.match(/^\| [^|]*/gm) ?? [];
  return cells.flatMap((cell) => [...cell.matchAll(/\[`([^`(]+)/g)].map(([, name]) => name));
}

describe("the API", () => {
  const page = readPage("api.md");
  const sections = page.split(/^## /m).slice(1);
  let entryPoints;

  before(() => {
    entryPoints = readTypings(repository);
  });

  it("has a doc comment on each export, and on each member of one", () => {
    const documented = entryPoints
      .flatMap(({ exports }) => exports)
      .flatMap((one) => [
        one,
        ...one.members.map((member) => ({ ...member, name: `${one.name}.${member.name}` })),
      ]);
    const names = documented.map(({ name }) => name);
    expect(names).to.include.members(["advise", "ReflectionClass.getFile", "default"]);

    const bare = documented.filter(({ doc }) => doc === "");
    expect(bare.map(({ file, name }) => `${file}: ${name}`)).to.deep.equal([]);
  });

  it("is on the page: each named export under its entry point, and no other name", () => {
    for (const { specifier, exports } of entryPoints) {
      const names = exports.map(({ name }) => name).filter((name) => name !== "default");
      const section = sections.find((text) => text.startsWith(`${specifier}\n`)) ?? "";
      expect(namesIn(section), specifier).to.have.members(names);
    }
  });

  it("is on the page: each entry point that has no section, and no other", () => {
    const listed = sections.flatMap(namesIn).filter((name) => name.startsWith("weft-aop"));
    const unnamed = entryPoints.filter(({ exports }) =>
      exports.every(({ name }) => name === "default"),
    );
    expect(listed).to.have.members(unnamed.map(({ specifier }) => specifier));
  });

  it("links to headings that exist", () => {
    const links = [...page.matchAll(/\]\(([\w-]+\.md)#([^)]+)\)/g)];
    expect(links).to.not.be.empty;
    const broken = links.filter(
      ([, file, anchor]) => !headingsOf(readPage(file)).map(anchorOf).includes(anchor),
    );
    expect(broken.map(([link]) => link)).to.deep.equal([]);
  });
});
