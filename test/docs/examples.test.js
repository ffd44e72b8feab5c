// Runs the examples in the README and docs/.
//
// A code block whose first line is a comment with a file's name is that file. A `console` block
// runs each `$ command` in a project of the files since the last `##` heading, and compares the
// output. A line of "..." stands for any lines.
import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { exec, project, repository } from "../support/project.js";

const PAGES = [
  "README.md",
  ...fs
    .readdirSync(path.join(repository, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function examplesIn(markdown) {
  return markdown.split(/^(?=## )/m).flatMap((section) => {
    const steps = [...section.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].flatMap(
      ([, language, text]) => {
        if (language === "console") {
          return text
            .split(/^\$ /m)
            .slice(1)
            .map((step) => ({
              command: step.slice(0, step.indexOf("\n")),
              output: step.slice(step.indexOf("\n") + 1),
            }));
        }
        const file = /^\/\/ ([\w@./-]+\.\w+)\n/.exec(text)?.[1];
        return file
          ? [
              {
                file,
                text: /(?:package|tsconfig)\.json$/.test(file)
                  ? text.slice(text.indexOf("\n"))
                  : text,
              },
            ]
          : [];
      },
    );
    return steps.some((step) => step.command)
      ? [{ title: section.split("\n")[0].replace(/^#+ /, ""), steps }]
      : [];
  });
}

function patternOf(output) {
  const lines = output
    .trimEnd()
    .split("\n")
    .map((line) =>
      line === "..." ? "(?:.*\\n)*" : `${line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}\\n`,
    );
  return new RegExp(`^${lines.join("")}$`);
}

describe("the documentation", () => {
  for (const page of PAGES) {
    const markdown = fs.readFileSync(path.join(repository, page), "utf8");

    for (const { title, steps } of examplesIn(markdown)) {
      it(`${page}: ${title}`, async () => {
        const aspects = steps
          .filter(({ file }) => /^aspect\.\w+$/.test(file ?? ""))
          .map(({ file }) => [file, ""]);
        const example = project(Object.fromEntries(aspects), { packages: ["chai", "mocha"] });
        example.link("node_modules/.bin/weft", path.join(repository, "bin/weft.js"));
        for (const { file, text, command, output } of steps) {
          if (file) {
            example.write({ [file]: text });
            continue;
          }
          const { stdout } = await exec(
            "bash",
            ["-c", `exec 2>&1; npx() { node "node_modules/.bin/$1" "\${@:2}"; }; ${command}`],
            { cwd: example.dir },
          );
          if (/^\.\.\.$/m.test(output))
            expect(`${stdout.trimEnd()}\n`, command).to.match(patternOf(output));
          else expect(stdout.trimEnd(), command).to.equal(output.trimEnd());
        }
      });
    }

    it(`${page} links only to files that exist`, () => {
      const targets = [
        ...markdown.replace(/^```[^]*?^```$/gm, "").matchAll(/\]\((?!https?:|#)([^)#]+)/g),
      ].map(([, target]) => target);
      expect(
        targets.filter(
          (target) => !fs.existsSync(path.join(repository, path.dirname(page), target)),
        ),
      ).to.deep.equal([]);
    });
  }
});
