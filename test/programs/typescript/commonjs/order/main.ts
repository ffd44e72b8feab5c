/* eslint-disable -- It has every form of the syntax, wise or not. */
console.log("first");
import text, { n, bump } from "./a.js";
console.log("between");
import * as b from "./b.js";
import c = require("./c.js");
import unused = require("./missing.js");
import viaDefault from "./c.js";
bump();
console.log(text, n, b.n, b.renamed, b.all.n, c(), viaDefault === c);
