export type Status = "open" | "closed";
export type Cents = number;
export enum Channel {
  Web = "web",
  Shop = "shop",
}
