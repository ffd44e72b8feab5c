import { advise } from "weft-aop";
import { retry } from "weft-aop/aspects";

advise("execution(connect(*))", retry({ attempts: 3, delay: 0 }));
advise("execution(src/{lazy,other}#*(*))", { around: (call) => `${call.proceed()}!` });
advise("call(Math.max(*)) && cflow(execution(largest(*)))", { around: () => "advised" });
advise("(call(import(*)) || call(require(*))) && within(src/**)", {
  before: (call) => console.log("loading", call.getArguments()[0]),
});
