import { lstatSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { CONFIG_FILE } from "../../config/config";
import { pathPattern, toPosix } from "../../config/path-pattern";
import { displayPath } from "../../config/read";
import { messageOf, WeftError } from "../../errors";
import { locate } from "../../source/locate";
import { startCommand } from "../start-command";
import { bold, columns, dim, green, print, printable } from "../terminal";

/** Its extension makes it a module under any package type. */
const ASPECT_FILE = "aspects/trace.mjs";

const ASPECT = `// A sample to edit or replace. It prints each call of a public method or a named function.

/** @Aspect */
export default class Trace {
  // Narrow it to one class with "execution(Cart->*(*))", or to a folder by adding "&& within(services/**)".
  /** @Pointcut("execution(public *.*(*)) || execution(*(*))") */
  traced() {}

  /** @Before("traced()") */
  log(call) {
    const { file, line } = call.getStaticPart();
    console.log(\`trace: \${call} at \${file}:\${line}\`);
  }
}
`;

/**
 * A link to an `.mjs` file would be simpler, but `npm pack` drops links, and so does git on
 * Windows.
 */
const LOADER = `// Starts Weft before the application: node --import ./loader app.js
//
// Node reads this file as ESM or as CommonJS, by the "type" in package.json, and it works as both. CommonJS cannot
// await, but Node waits for a module that exports \`then\`. The parentheses after \`await\` let CommonJS parse the line.
if (this && module.isPreloading) throw new Error("Give ./loader to --import: --require starts Weft too late.");
const loading = import("weft-aop/loader");
if (this === undefined) await (loading);
else exports.then = (resolve, reject) => loading.then(() => resolve(), reject);
`;

function configWith(schema: string): string {
  const keys = [
    `"$schema": ${JSON.stringify(schema)}`,
    `"aspects": ["${ASPECT_FILE}"]`,
    '"strict": true',
  ];
  return `{\n  ${keys.join(",\n  ")}\n}\n`;
}

/** False if something is there already, even a broken link. */
function create(path: string, text: string): boolean {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) return false;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    const cause = messageOf(error).replace(/,.*/, "");
    throw new WeftError(
      `${displayPath(path)}: cannot write this file (${cause}). ` +
        `Run "weft init" in a folder that you can write to.`,
    );
  }
}

export function init(options: { config?: string }): number {
  const path = resolve(options.config ?? CONFIG_FILE);
  const root = dirname(path);
  const fromFolder = (folder: string, to: string): string =>
    toPosix(relative(folder, to)).replace(/^(?!\.\.\/)/, "./");
  const schema = fromFolder(root, pathPattern(root, "node_modules/weft-aop/schema.json").base);
  const rows: string[][] = [];
  const write = (file: string, text: string): boolean => {
    const isNew = create(file, text);
    const name = printable(displayPath(file));
    rows.push(isNew ? [green("created"), name] : [dim("kept"), `${name} ${dim("(it exists)")}`]);
    return isNew;
  };

  // A configuration that is already there would not list the sample.
  if (write(path, configWith(schema))) write(join(root, ASPECT_FILE), ASPECT);
  const loader = write(join(root, "loader"), LOADER)
    ? fromFolder(".", join(root, "loader"))
    : "weft-aop/loader";
  const setting =
    basename(path) === CONFIG_FILE && root === process.cwd()
      ? ""
      : `WEFT_CONFIG=${displayPath(path)} `;

  print([
    ...columns(rows),
    "",
    bold("Next:"),
    ...columns(
      [
        ...(locate("weft-aop/package.json", path)
          ? []
          : [["npm install weft-aop", dim("the loader needs it")]]),
        [printable(setting + startCommand(root, loader)), dim("run your program with its aspects")],
        [`${setting}npx weft list`, dim("see where each advice applies")],
        [`${setting}npx weft check`, dim("find pointcuts that match nothing")],
      ],
      "  ",
    ),
  ]);
  return 0;
}
