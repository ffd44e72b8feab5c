import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { decodeEntry, encodeEntry } from "../../dist/cache/entry.js";
import { cacheFiles } from "../../dist/cache/prune.js";
import { emptyFolder } from "../support/project.js";

describe("a cache entry", () => {
  const entry = {
    header: { file: "é\n.js", config: "aop.config.json", key: "k", tools: {} },
    content: "日本\n",
    map: () => '{"version":3}',
  };
  const bytes = Buffer.from(encodeEntry(entry));

  it("comes back as it was written", () => {
    const { header, content, map } = decodeEntry(bytes.toString());
    expect([header.file, content, map()]).to.deep.equal([
      entry.header.file,
      entry.content,
      entry.map(),
    ]);
  });

  it("is refused when cut at any length or changed in any bit", () => {
    for (let at = 0; at < bytes.length; at++) {
      expect(decodeEntry(bytes.subarray(0, at).toString())).to.equal("damaged");
      for (let bit = 0; bit < 8; bit++)
        expect(
          decodeEntry(
            Buffer.from(bytes)
              .fill(bytes[at] ^ (1 << bit), at, at + 1)
              .toString(),
          ),
        ).to.be.oneOf(["damaged", "stale"]);
    }
  });

  it("is recognised for pruning however many warnings it holds", () => {
    const folder = emptyFolder();
    fs.writeFileSync(
      path.join(folder, `${"0".repeat(32)}.weft`),
      encodeEntry({ ...entry, header: { ...entry.header, warnings: ["w".repeat(100_000)] } }),
    );
    expect(cacheFiles(folder).map(({ header }) => header.file)).to.deep.equal([entry.header.file]);
  });
});
