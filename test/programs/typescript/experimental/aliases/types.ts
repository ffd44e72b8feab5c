/* eslint-disable -- It has every form of the syntax, wise or not. */
export type Status = "open" | "closed";
export type Cents = number & { brand: "cents" };
export type Maybe = string | null;
export type List = string[];
export type Handler = () => void;
export type When = Date;
export interface Row {
  id: number;
  name: string;
}
export interface Names extends Array<string> {}
export const Color = { Red: "red" } as const;
export type Color = (typeof Color)[keyof typeof Color];
export type Id = Row["id"];
export class Repo {}
export type Store = Repo;
