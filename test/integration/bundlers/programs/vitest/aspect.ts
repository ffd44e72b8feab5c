import { advise, Around, Aspect, type MethodInvocation } from "weft-aop";
import { currentUser } from "./src/context.js";

@Aspect
export class Signing {
  @Around("execution(Cart->receipt(*))")
  sign(call: MethodInvocation): string {
    return `${call.proceed()} for ${currentUser()}`;
  }
}

advise("execution(rounding/**#round(*))", { around: (call) => `~${call.proceed()}` });
