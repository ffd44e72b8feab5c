/* eslint-disable -- It has every form of the syntax, wise or not. */
export class Service {}
export default class Fallback {}
export interface Shape {}
export enum Text {
  A = "a",
  B = "b",
}
export enum Count {
  A,
  B,
}
export enum Mixed {
  A,
  B = "b",
}
