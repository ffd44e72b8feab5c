// Reads the public surface of a built copy of the package.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { parse } from "@babel/parser";
import { exec, linesOf } from "./project.js";

const nameOf = (node) => node.name ?? node.value;

/** A parser is enough, and far quicker to start than the type checker. */
function namesDeclaredIn(file) {
  const { program } = parse(fs.readFileSync(file, "utf8"), {
    sourceType: "module",
    allowUndeclaredExports: true,
    plugins: [["typescript", { dts: true }]],
  });
  return program.body.flatMap((statement) => namesExportedBy(statement, file));
}

function namesExportedBy(statement, file) {
  switch (statement.type) {
    case "TSExportAssignment":
    case "ExportDefaultDeclaration":
      return ["default"];
    case "ExportAllDeclaration": {
      const target = path.resolve(path.dirname(file), statement.source.value);
      const isFile = fs.existsSync(`${target}.d.ts`);
      return namesDeclaredIn(isFile ? `${target}.d.ts` : path.join(target, "index.d.ts"));
    }
    case "ExportNamedDeclaration": {
      const { declaration, specifiers } = statement;
      if (!declaration) return specifiers.map(({ exported }) => nameOf(exported));
      return (declaration.declarations ?? [declaration]).map(({ id }) => nameOf(id));
    }
    default:
      return [];
  }
}

/**
 * What an entry of `exports` gives: `values` at run time, `declared` in its typings. A module that
 * is itself a function or an object, by `export =`, has the value "default".
 */
export function exportsOf(root, entry) {
  const module = createRequire(import.meta.url)(path.join(root, entry.default));
  const values = module.__esModule ? Object.keys(module) : ["default"];
  return { values, declared: [...new Set(namesDeclaredIn(path.join(root, entry.types)))] };
}

/** The WEFT_ variables that the built code names. */
export function variablesOf(root) {
  const dist = path.join(root, "dist");
  const names = fs
    .readdirSync(dist, { recursive: true })
    .filter((file) => file.endsWith(".js"))
    .flatMap((file) => fs.readFileSync(path.join(dist, file), "utf8").match(/\bWEFT_\w+/g) ?? []);
  return [...new Set(names)];
}

/** The first column of a section of the command's help, such as "Options". */
function termsIn(help, heading) {
  const section = help.split("\n\n").find((text) => text.startsWith(`${heading}:`)) ?? "";
  return [...section.matchAll(/^ {2}(\S+(?: \S+)*)/gm)].map(([, term]) => term);
}

/** Maps the usage of each command to its flags, as the help gives them. "weft" has the shared ones. */
export async function commandsOf(root) {
  const helpOf = async (...args) => {
    const running = exec(process.execPath, [path.join(root, "bin/weft.js"), ...args, "--help"]);
    return (await linesOf(running)).join("\n");
  };
  const help = await helpOf();
  const commands = { weft: termsIn(help, "Options") };
  for (const term of termsIn(help, "Commands")) {
    const [name] = term.split(" ");
    const flags = term.includes("[options]") ? termsIn(await helpOf(name), "Options") : [];
    commands[term.replace(" [options]", "")] = flags.filter((flag) => flag !== "-h, --help");
  }
  return commands;
}
