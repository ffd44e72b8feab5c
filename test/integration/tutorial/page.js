// Reads the tutorial as the steps that its reader takes.
//
//   sh        Commands that set the project up
//   console   Each `$ command` with its output, in which a line of "..." stands for any lines
//   text      Lines that the running server prints
//   diff      An edit of the file that its first line names
//   others    The file that its first line names

const BLOCK = /^```(\w+)\n([^]*?)^```$/gm;

function splitFirstLine(text) {
  const end = text.indexOf("\n");
  return [text.slice(0, end), text.slice(end + 1)];
}

/** One side of a diff: the lines that do not start with `otherSign`. */
function sideOf(diff, otherSign) {
  return diff
    .split("\n")
    .filter((line) => !line.startsWith(otherSign))
    .map((line) => line.slice(1))
    .join("\n");
}

function stepsOf(language, text) {
  if (language === "sh") return [{ kind: "setUp", commands: text.trim().split(/\n| && /) }];
  if (language === "text") return [{ kind: "serverOutput", output: text }];
  if (language === "console") {
    const runs = text.split(/^\$ /m).slice(1).map(splitFirstLine);
    return runs.map(([command, output]) => ({ kind: "run", command, output }));
  }

  const [comment, body] = splitFirstLine(text);
  const file = /^\/\/ (\S+)$/.exec(comment)?.[1];
  if (!file) throw new Error(`The block that starts with "${comment}" names no file.`);
  if (language !== "diff") return [{ kind: "write", file, text }];
  return [{ kind: "edit", file, before: sideOf(body, "+"), after: sideOf(body, "-") }];
}

/** The sections that have steps, each with its title. */
export function readSections(markdown) {
  return markdown
    .split(/^## /m)
    .map((section) => ({
      title: splitFirstLine(section)[0],
      steps: [...section.matchAll(BLOCK)].flatMap(([, language, text]) => stepsOf(language, text)),
    }))
    .filter(({ steps }) => steps.length > 0);
}

/** Takes out what differs between runs: times, ports, and the spaces that align columns. */
export function steady(output) {
  const text = output
    .replace(/\d\d:\d\d:\d\d\.\d+/g, "<time>")
    .replace(/[\d.]+ ?(?:µs|ms|s)\b/g, "<duration>")
    .replace(/127\.0\.0\.1:\d+/g, "<address>")
    .replace(/ +/g, " ");
  return `${text.trimEnd()}\n`;
}

/** Matches the steady form of the outputs that the page's `output` stands for. */
export function patternOf(output) {
  const escape = (line) => line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const lines = steady(output).trimEnd().split("\n");
  const parts = lines.map((line) => (line === "..." ? "(?:.*\\n)*" : `${escape(line)}\\n`));
  return new RegExp(`^${parts.join("")}$`);
}
