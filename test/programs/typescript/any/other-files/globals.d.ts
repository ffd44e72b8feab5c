declare const enum Everywhere {
  Here = "here",
}
