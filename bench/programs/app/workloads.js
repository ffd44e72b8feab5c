// What each package is asked to do. `prepare` gives a function that does the work once.
import { readFileSync } from "node:fs";

const input = (name) => readFileSync(new URL(`inputs/${name}`, import.meta.url), "utf8");

/** A fixed spread of versions, some of them prereleases. */
function versions() {
  return Array.from({ length: 600 }, (_, i) => {
    const prerelease = i % 5 === 0 ? `-beta.${i % 4}` : "";
    return `${i % 7}.${(i * 7) % 13}.${(i * 3) % 11}${prerelease}`;
  });
}

export const WORKLOADS = {
  acorn({ parse }) {
    const text = input("acorn.js");
    return () => parse(text, { ecmaVersion: "latest" }).body.at(-1).end;
  },

  marked({ marked }) {
    const text = input("readmes.md");
    return () => marked.parse(text);
  },

  yaml({ parse, stringify }) {
    const text = input("manifests.yaml");
    return () => stringify(parse(text));
  },

  semver({ satisfies, sort }) {
    const all = versions();
    const ranges = ["^1.2.0", "~3.4", ">=2 <5 || 6.x", "0.1 - 4", "*"];
    const matching = (range) => sort(all.filter((version) => satisfies(version, range)));
    return () => ranges.map(matching).join();
  },

  "typescript-5"({ transpileModule }) {
    const text = input("Observable.ts");
    const compilerOptions = { target: "es2017", module: "commonjs" };
    return () => transpileModule(text, { compilerOptions }).outputText;
  },
};
