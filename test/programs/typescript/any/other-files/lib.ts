export interface Job {
  id: number;
}
export const PREFIX = "p";
export enum Base {
  First = 3,
  Text = "text",
}
export const enum Inlined {
  On = 1,
}
export const work = (job: Job) => job.id;
