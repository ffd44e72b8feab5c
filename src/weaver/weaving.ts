import { Captures } from "./captures";
import { Outline } from "./outline";
import { Splicer } from "./splicer";

export { isInItsModule, quote } from "./snippets";

/** The state of weaving one module, shared by the files that each open one kind of join point. */
export class Weaving extends Splicer {
  readonly captures = new Captures(this);
  private knownOutline: Outline | undefined;

  get outline(): Outline {
    return (this.knownOutline ??= new Outline(this.runnable.ast.program));
  }
}
