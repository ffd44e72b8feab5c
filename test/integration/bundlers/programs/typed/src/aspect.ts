import { advise, Around, Aspect, type MethodInvocation } from "weft-aop";
import { trace } from "weft-aop/aspects";

@Aspect
export class Doubling {
  @Around("execution(private Shop->*(*))")
  double(call: MethodInvocation): number {
    return Number(call.proceed()) * 2;
  }
}

advise("execution(Shop->total(*))", trace());
