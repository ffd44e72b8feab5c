/* eslint-disable -- It has every form of the syntax, wise or not. */
import { h } from "./h.js";
export function View({ name }: { name: string }) {
  return (
    <b id={name.trim()}>
      Hello{" "}
      {[1].map((n) => (
        <i key={n} />
      ))}
    </b>
  );
}
