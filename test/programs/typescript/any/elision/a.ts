/* eslint-disable -- It has every form of the syntax, wise or not. */
console.log("a");
export class A {}
export interface I {}
export {};
