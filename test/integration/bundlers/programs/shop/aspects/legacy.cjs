/** @Aspect */
class Audit {
  /** @Around("execution(tax(*))") */
  double(call) {
    return call.proceed() * 2;
  }
}

module.exports = new Audit();
