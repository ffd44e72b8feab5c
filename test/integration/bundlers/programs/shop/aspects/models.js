class Printable {
  print() {
    return "printed";
  }
}

/** @Aspect */
export default class {
  /** @DeclareParents("within(User)") */
  printable = Printable;

  /** @Around("execution(Model+->save(*))") */
  saving(call) {
    return `${call.proceed()} in a transaction`;
  }

  /** @Before("initialization(Money) || initialization(Coupon)") */
  creating(call) {
    console.log("new", call.getStaticPart().className);
  }

  /** @Before("execution(Account->read(*))", order=-1) */
  check() {
    console.log("checked");
  }

  /** @Around("execution(Savings->read(*))") */
  remember() {
    return "remembered";
  }

  /** @Around("access(User->name)") */
  shout(access) {
    return access.proceed()?.toUpperCase();
  }
}
