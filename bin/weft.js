#!/usr/bin/env node
import { createRequire } from "node:module";

process.exitCode = await createRequire(import.meta.url)("../dist/cli/index.js").main(process.argv);
