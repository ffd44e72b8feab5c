/* eslint-disable -- It has every form of the syntax, wise or not. */
console.log("c");
export = run;
const run = () => 1;
export {};
