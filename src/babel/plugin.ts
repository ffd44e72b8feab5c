/**
 * The weaver works on text, so it takes the parser's place, and other plugins see the woven code.
 */
import type { ConfigAPI, NodePath, PluginObj, PluginPass } from "@babel/core";
import type { ParserOptions } from "@babel/parser";
import type * as t from "@babel/types";
import { realpathSync } from "node:fs";
import type { Config } from "../config/config";
import { WeftError } from "../errors";
import { isFile } from "../source/locate";
import { formatOf } from "../source/module-format";
import type { EmitOptions } from "../typescript/options";
import { isTestFile, keepMocksHoistable } from "./jest-hoisting";
import { configFor, currentProject } from "./projects";
import { wovenTree, type Parse } from "./woven-tree";

type Caller = { name?: string; supportsStaticESM?: boolean } | undefined;

/** What overrides tsconfig.json for a file. */
type OptionsFor = (path: string, config: Config) => EmitOptions;

export const REGISTER = "weft-aop/babel/register";

export function hasModuleSyntax({ body }: t.Program): boolean {
  return body.some(({ type }) => /^(?:Import|Export)/.test(type));
}

/** Makes the file start by loading the aspects, in whichever realm it runs. */
function addRegistration({ program }: t.File, asImport: boolean): void {
  const { importDeclaration, expressionStatement, callExpression, identifier, stringLiteral } =
    require("@babel/types") as typeof t;
  const specifier = stringLiteral(REGISTER);
  program.body.unshift(
    asImport
      ? importDeclaration([], specifier)
      : expressionStatement(callExpression(identifier("require"), [specifier])),
  );
}

/**
 * Jest cannot run `import` and `export` unless a plugin compiles them. Where the user has none,
 * Weft's serves.
 */
function commonJsFallback(api: ConfigAPI): PluginObj["visitor"] {
  const { default: create } = require("@babel/plugin-transform-modules-commonjs") as {
    default(api: object, options: object): PluginObj;
  };
  // It is Babel 7's, and would refuse to serve Babel 8.
  const anyVersion = { ...api, assertVersion() {} };
  const { exit } = create(anyVersion, { allowTopLevelThis: true }).visitor.Program as {
    exit(path: NodePath<t.Program>, state: PluginPass): void;
  };
  return {
    Program: {
      exit(path, state) {
        const hasPlugin = (state.file as unknown as Map<string, string>).has(
          "@babel/plugin-transform-modules-*",
        );
        if (!hasPlugin && hasModuleSyntax(path.node)) exit.call(state, path, state);
      },
    },
  };
}

/** Babel's cache knows nothing of other files, so no constant of theirs may be copied in. */
const isolated: OptionsFor = () => ({ isolatedModules: true });

export function plugin(api: ConfigAPI, optionsFor = isolated): PluginObj {
  api.assertVersion("^7.0.0 || ^8.0.0");
  const isJest = api.caller((caller: Caller) => caller?.name === "babel-jest");
  const needsCommonJs = api.caller((caller: Caller) => caller?.supportsStaticESM === false);

  function treeOf(text: string, filename: string | undefined, parse: Parse): t.File | undefined {
    if (!filename)
      throw new WeftError(
        "weft-aop/babel needs the name of each file, to tell whether it is in scope. Set " +
          'Babel\'s "filename" option.',
      );
    const path = isFile(filename) ? realpathSync(filename) : filename;
    const { transformer, config } = currentProject(configFor(path));
    const tree = wovenTree(transformer, path, text, parse, optionsFor(path, config));
    // A test loads the aspects before anything else does, so that they can import woven modules
    // without a cycle.
    if (!tree?.isWoven && !(isJest && isTestFile(path))) return tree?.ast;
    const ast = tree?.ast ?? parse(text);
    if (isJest && tree?.isWoven) keepMocksHoistable(ast);
    addRegistration(
      ast,
      hasModuleSyntax(ast.program) || (formatOf(path) === "module" && !needsCommonJs),
    );
    return ast;
  }

  function parserOverride(
    text: string,
    options: ParserOptions & { sourceFileName?: string },
    parse: (text: string, options: ParserOptions) => t.File,
  ): t.File | undefined {
    try {
      return treeOf(text, options.sourceFileName, (code) => parse(code, options));
    } catch (error) {
      if (error instanceof WeftError) error.stack = `${error.name}: ${error.message}`;
      throw error;
    }
  }

  return {
    name: "weft-aop",
    parserOverride,
    visitor: isJest && needsCommonJs ? commonJsFallback(api) : {},
  } as PluginObj;
}
