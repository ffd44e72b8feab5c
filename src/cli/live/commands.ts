/** The arguments of `watch`, `trace` and `top`. */
import { InvalidArgumentError, type Command } from "commander";
import { MAX_DEPTH, type ProbeKind } from "../../probes/request";

const MS_IN = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
type Unit = keyof typeof MS_IN;
/** A timer that is longer would fire at once. */
const LONGEST_MS = 2 ** 31 - 1;

const timeIn =
  (usual: Unit) =>
  (text: string): number => {
    const [, amount, unit = usual] = /^(\d*\.?\d+)(ms|s|m|h)?$/.exec(text) ?? [];
    if (amount === undefined)
      throw new InvalidArgumentError("Give a time, such as 50ms, 10s or 2m.");
    return Math.min(Number(amount) * MS_IN[unit as Unit], LONGEST_MS);
  };

const wholeNumber =
  (least: number, most = Infinity) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };

function addNames(text: string, earlier: unknown): string[] {
  const names = text.split(",").map((name) => name.trim());
  return [...(Array.isArray(earlier) ? (earlier as string[]) : []), ...names.filter(Boolean)];
}

const addPath = (path: string, earlier: string[] = []): string[] => [...earlier, path];

const COMMANDS = [
  { kind: "watch", counts: "calls", shows: "each call: arguments, result or error, and time" },
  { kind: "trace", counts: "trees", shows: "calls as trees, with where the time went" },
  { kind: "top", counts: "refreshes", shows: "a table of calls, errors and times" },
] as const;

function addPreviewOptions(command: Command): void {
  command
    .option("--depth <n>", "the levels of objects to show", wholeNumber(0, MAX_DEPTH))
    .option("--redact <names>", "hide these names too, besides password, token and such", addNames)
    .option("--no-redact", "hide nothing");
}

function examplesOf(kind: ProbeKind): string {
  return [
    "\nExamples:",
    `  weft ${kind} 'execution(Shop->*(*))' -- node app.js`,
    `  weft ${kind} 'within(services/**)' --pid 4242`,
    `  weft ${kind}    # lists the processes that allow --pid`,
  ].join("\n");
}

export function addLiveCommands(program: Command, finish: (status: number) => void): void {
  for (const { kind, counts, shows } of COMMANDS) {
    const chrome = kind === "trace" ? ", in Chrome's trace format if it ends in .json" : "";
    const command = program
      .command(`${kind} [pointcut] [command...]`)
      .usage("[options] <pointcut> (-- <command...> | --pid <pid>)")
      .description(`in a running program, show ${shows}`)
      .option("-p, --pid <pid>", 'attach to a process that has "attach": true', wholeNumber(1))
      .option("-n, --count <n>", `stop after this many ${counts}`, wholeNumber(1))
      .option("--duration <time>", "stop after this long (seconds, or 500ms, 2m)", timeIn("s"))
      .option(
        "--slower-than <time>",
        "only what takes this long (milliseconds, or 2s)",
        timeIn("ms"),
      )
      .option("--errors", "only what fails")
      .option("--json", "print lines of JSON")
      .option("-o, --out <file>", `write to a file${chrome}, or "-" for stdout`)
      .option("--include <path>", "after --, weave this too, such as node_modules/pg", addPath)
      .addHelpText("after", examplesOf(kind));
    if (kind !== "top") addPreviewOptions(command);
    command.action(async (pointcut: string | undefined, words: string[]) => {
      const { look } = require("./look") as typeof import("./look");
      finish(await look(kind, pointcut ?? "", words, command.optsWithGlobals()));
    });
  }
}
