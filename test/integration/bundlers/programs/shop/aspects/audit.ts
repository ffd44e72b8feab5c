import { Around, Aspect, Before, type MethodInvocation } from "weft-aop";
import { currentUser } from "../src/context.js";
import { Journal } from "../src/journal.js";

@Aspect
export class Audit {
  journal = new Journal();

  @Before("execution(private Orders->*(*))")
  note(call: MethodInvocation): void {
    this.journal.write(`${currentUser()} calls ${call.getStaticPart().name}`);
  }

  @Around("execution(Journal->format(*))")
  bracket(call: MethodInvocation): string {
    return `[${call.proceed()}]`;
  }
}
