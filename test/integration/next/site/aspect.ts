import { Around, Aspect, type MethodInvocation } from "weft-aop";
import { requests } from "@/server/context";

@Aspect
export class Signing {
  @Around("execution(Orders->list(*))")
  async sign(call: MethodInvocation): Promise<string> {
    return `${await call.proceed()} for ${requests.getStore()}`;
  }
}
