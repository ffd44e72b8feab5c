/* eslint-disable -- It has every form of the syntax, wise or not. */
import { A, type I } from "./a.js";
import type { B } from "./b.js";
let x: A | B | I;
console.log("main");
