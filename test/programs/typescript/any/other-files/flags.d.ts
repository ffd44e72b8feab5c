export declare const enum Flag {
  Up = 7,
}
