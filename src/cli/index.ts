/** The `weft` command. Each command is loaded only when it runs, and returns the exit status. */
import { Command, CommanderError } from "commander";
import { codeOf, WeftError } from "../errors";
import { addLiveCommands } from "./live/commands";
import { say } from "../project/report";

function programOf(finish: (status: number) => void): Command {
  const { version } = require("../../package.json") as { version: string };
  const program = new Command("weft")
    .description(
      "Aspect-oriented programming for Node.js. Only watch, trace and top run your code.",
    )
    .option(
      "-c, --config <file>",
      "the configuration (default: WEFT_CONFIG, or the nearest aop.config.json)",
    )
    .version(version, "-v, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print a command's help")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run "weft --help" for the commands and their options.')
    .exitOverride();

  /**
   * `commands/<name>.ts` exports a function of that name, which takes the arguments and then the
   * options.
   */
  const add = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .action(async function (this: Command) {
        const commands = require(`./commands/${this.name()}`) as Record<
          string,
          (...args: unknown[]) => number | Promise<number>
        >;
        finish(await commands[this.name()]!(...this.processedArgs, this.optsWithGlobals()));
      });

  add("init", "write a configuration, a sample aspect and ./loader");
  add("build", "weave everything in scope into the cache");
  add(
    "check",
    "fail on a pointcut that matches nothing, a declared error or a stale prebuilt cache",
  )
    .option("--json", "print the problems as JSON")
    .option("--strict", 'fail on warnings too, as with "strict": true');
  add(
    "list [file]",
    "list each advice with its join points, or what applies in one file, outermost first",
  ).option("--json", "print JSON");
  add("match <pointcut>", "list the join points that an expression matches")
    .option("--json", "print an array of static parts")
    .addHelpText(
      "after",
      "\nExamples:\n  weft match 'execution(public services/**#*->get*(*))'" +
        "\n  weft match 'Logging->trades && !within(Broker)'",
    );
  add("show <file>", "print a file's woven source");
  add(
    "report",
    "write one HTML page: aspects against modules, and source with its advice marked",
  ).option("-o, --out <file>", 'where to write it, or "-" for stdout (default: weft-report.html)');
  addLiveCommands(program, finish);
  add("clear", "empty the cache");
  return program;
}

export async function main(argv: readonly string[]): Promise<number> {
  // A reader such as `head` may stop early. That is no failure, and must not hide one either.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      if (codeOf(error) !== "EPIPE") throw error;
    });
  }
  let status = 0;
  try {
    await programOf((result) => (status = result)).parseAsync(argv);
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    if (!(error instanceof WeftError)) throw error;
    say(error.message);
    return 1;
  }
}
