/* eslint-disable -- It has every form of the syntax, wise or not. */
export const Service = (): any => () => {};
export const Cached =
  (options: object): any =>
  () => {};
