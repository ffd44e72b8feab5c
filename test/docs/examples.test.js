// Runs the examples in the README and docs/.
//
// A code block whose first line is a comment with a file's name is that file. A `console` block
// runs each `$ command` in a project of the files since the last `##` heading, and compares the
// output. A line of "..." stands for any lines.
import { expect } from "chai";
import path from "node:path";
import { PAGES, textOf } from "../support/manual.js";
import { exec, project, repository } from "../support/project.js";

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

// The tutorial starts servers, so test/integration/tutorial runs it.
const PAGES_TO_RUN = PAGES.filter((page) => page !== "docs/tutorial.md");

describe("the documentation", () => {
  for (const page of PAGES_TO_RUN) {
    for (const { title, steps } of examplesIn(textOf(page))) {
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
  }
});
