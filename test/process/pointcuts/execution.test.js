import { pointcutTable } from "../../support/pointcut-table.js";

pointcutTable(
  "execution of methods",
  {
    "services/user.js": `
    /** @Service */
    export class UserService {
      constructor() { this.#audit(); }
      getName() {}
      /** @Cacheable(60) */
      async getAge() {}
      /** @protected */
      getRole() {}
      /** @private */
      secret() {}
      /**
       * @final
       * @returns {Promise<User>}
       */
      get() {}
      #audit() {}
      static getDefault() {}
      get size() { return 0; }
    }`,
    "services/deep/mail.js": `
    export class MailService { /** @return {string} */ getHost() { const inner = () => {}; [1].forEach(() => inner()); } }`,
    "other.js": `
    export class OtherService { getName() {} }`,
    "app.js": `
    import { UserService } from "./services/user.js";
    import { MailService } from "./services/deep/mail.js";
    import { OtherService } from "./other.js";
    const user = new UserService();
    user.getName(); user.getAge(); user.getRole(); user.secret(); user.get(); user.size;
    UserService.getDefault(); new MailService().getHost(); new OtherService().getName();`,
  },
  {
    "execution(public services/**#*Service->get*(*))":
      "UserService->getName UserService->getAge UserService->get MailService->getHost",
    "execution(services/*#*->getName|getHost(*))": "UserService->getName",
    "execution(services/user.js#*->getName())": "UserService->getName",
    "execution(./other#*->*(..))": "OtherService->getName",
    "execution({other,services/deep/*}#*->*(*))": "MailService->getHost OtherService->getName",
    'execution("+(other|none)"#*->*(*))': "OtherService->getName",
    "execution(user#*->*(*))": "",
    "execution(services#*->*(*))": "",
    "execution(UserService::*(*))": "UserService::getDefault",
    "execution(UserService->getDefault(*))": "",
    "execution(UserService::getName(*))": "",
    "execution(UserService.getName|getDefault(*))": "UserService->getName UserService::getDefault",
    "execution(User|Mail*->get????(*))": "MailService->getHost",
    "execution(**->getName(*))": "UserService->getName OtherService->getName",
    "execution(userservice->*(*))": "",
    "execution(*->constructor(*))": "UserService->constructor",
    "execution(*->size(*))": "",
    "execution(getName(*))": "",
    "execution(*->audit(*))": "UserService->#audit",
    "execution(*->#audit(*))": "UserService->#audit",
    "execution(*->#*(*))": "UserService->#audit",
    "execution(private *->*(*))": "UserService->#audit UserService->secret",
    "execution(protected|final *->*(*))": "UserService->getRole UserService->get",
    "execution(public async *->*(*))": "UserService->getAge",
    "execution(private async *->*(*))": "",
    "execution(* *->secret(*))": "UserService->secret",
    "execution(*->*(*): string)": "MailService->getHost",
    "execution(*->*(*): Promise<*>)": "UserService->get",
    "execution(*->*(*): Promise)": "UserService->get",
    "execution(*->*(*): number|User)": "",
    "@execution(Cacheable)": "UserService->getAge",
    "@annotation(Cache*)": "UserService->getAge",
    "@execution(Service)": "",
    "@within(Service) && execution(*::*(*))": "UserService::getDefault",
    "@within(Cacheable)": "",
    "within(MailService)": "MailService->getHost inner",
    "within(services/deep/**)": "MailService->getHost inner",
    "within(other#*)": "OtherService->getName",
    "within(other#UserService)": "",
    "!within(services/**)": "OtherService->getName",
    "within(other#*) || within(MailService) && execution(inner(*))": "inner OtherService->getName",
    "(within(other#*) || within(MailService)) && execution(inner(*))": "inner",
    "!execution(UserService.*(*)) && !execution(*(*))":
      "MailService->getHost OtherService->getName",
    "execution(final public services\\UserService->*(*))": "UserService->get",
    "execution(public services\\*->getName|getHost(*))": "UserService->getName",
    "execution(public \\services\\**->getName|getHost(*))":
      "UserService->getName MailService->getHost",
    "execution(services\\**\\Mail*->*(*))": "MailService->getHost",
    "execution(**\\*(*))": "inner",
    "execution(public **->*(*): Acme\\string)": "MailService->getHost",
    "within(services\\deep\\**)": "MailService->getHost inner",
    "@execution(Acme\\Tags\\Cacheable)": "UserService->getAge",
  },
);

pointcutTable(
  "every form of method and function",
  {
    "lib/methods.js": `
    export class Widget {
      onClick = () => {};
      onKey = function () {};
      static create = () => new Widget();
      #hidden = () => {};
      constructor() { this.bound = () => this.#hidden(); }
      *items() {}
      "quoted"() {}
      *[Symbol.iterator]() {}
      static async #load() {}
      static { Widget.#load(); }
    }
    export const Named = class { run() {} };
    export function Old() {}
    Old.prototype.find = function () {};
    Old.make = function () {};
    const proto = Old.prototype;
    proto.aliased = function () {};
    Object.assign(Old.prototype, { assigned() {} });
    export function Older() {}
    Older.prototype = { find() {} };
    export const repo = { find() {}, save: async () => {}, nested: { list: function () {} } };
    export const frozen = Object.freeze({ find() {} });`,
    "lib/money.js": `
    function formatHidden() { function formatDeep() {} formatDeep(); }
    const formatArrow = () => {}, formatSecond = function () {};
    let formatLate;
    formatLate = async () => {};
    /** @Cacheable */
    export const formatExported = () => { formatHidden(); formatArrow(); formatSecond(); formatLate(); };
    // @Cacheable
    export function* numbers() {}
    [1].forEach(() => {}); [1].forEach(function () {}); [1].forEach(function visit() {});`,
    "lib/anonymous.js": "export default function () {}",
    "lib/exports.cjs": "exports.one = function () {}; module.exports.two = () => {};",
    "lib/list.cjs": "module.exports = { three() {}, four: () => {} };",
    "app.js": `
    import { Widget, Named, Old, Older, repo, frozen } from "./lib/methods.js";
    import { formatExported, numbers } from "./lib/money.js";
    import anonymous from "./lib/anonymous.js";
    import { one, two } from "./lib/exports.cjs";
    import list from "./lib/list.cjs";
    const widget = Widget.create(), old = new Old();
    widget.onClick(); widget.onKey(); widget.bound(); widget.items(); widget.quoted(); [...widget];
    new Named().run(); old.find(); old.aliased(); old.assigned(); Old.make(); new Older().find();
    repo.find(); repo.save(); repo.nested.list(); frozen.find(); ({ find() {} }).find();
    formatExported(); numbers(); anonymous(); one(); two(); list.three(); list.four();`,
  },
  {
    "execution(Widget->*(*))":
      "Widget->constructor Widget->onClick Widget->onKey Widget->bound Widget->#hidden Widget->items Widget->quoted Widget->[Symbol.iterator]",
    "execution(Widget::*(*))": "Widget::#load Widget::create",
    "execution(Widget->[Symbol.iterator](*))": "Widget->[Symbol.iterator]",
    "execution(Named->*(*))": "Named->run",
    "execution(Old.*(*))": "Old->find Old->aliased Old->assigned Old::make",
    "execution(Old->constructor(*))": "Old",
    "execution(*->find(*))": "Old->find Older->find repo->find frozen->find",
    "execution(repo|nested->*(*))": "repo->find repo->save nested->list",
    "execution(lib/money#format*(*))":
      "formatExported formatHidden formatDeep formatArrow formatSecond formatLate",
    "execution(lib/money#*(*)) && !execution(format*(*))": "visit numbers",
    "execution(async *(*))": "formatLate",
    "@execution(Cacheable)": "formatExported numbers",
    "execution(default(*))": "default",
    "execution(lib/*.cjs#*(*))": "one two three four",
    "execution(lib/*.mjs#*(*))": "",
    "execution(find(*))": "",
    "within(Old)": "Old Old->find Old->aliased Old->assigned Old::make",
  },
);

pointcutTable(
  "TypeScript's keywords, types and decorators",
  {
    "shop.ts": `
    const Timed = (..._: unknown[]) => {}, Limit = (_: number) => Timed;
    interface Payable { pay(): void }
    @Timed export class Shop implements Payable {
      constructor(private readonly owner: string) {}
      @Timed pay(): void { this.check(); this.count(); }
      @Limit(3) protected count(): number | undefined { return this.owner.length; }
      private check(): Array<string> { return []; }
    }
    export class Stall { pay(): boolean { return true; } }`,
    "app.js": `
    import { Shop, Stall } from "./shop.ts";
    new Shop("Ada").pay(); new Stall().pay();`,
  },
  {
    "execution(private|protected *->*(*))": "Shop->check Shop->count",
    "execution(*->pay(*): void)": "Shop->pay",
    "execution(*->*(*): number | undefined)": "Shop->count",
    "execution(*->*(*): boolean|Array<string>)": "Shop->check Stall->pay",
    "@execution(Timed|Limit)": "Shop->pay Shop->count",
    "@within(Timed) && execution(*->pay(*))": "Shop->pay",
    "execution(Payable+->pay(*))": "Shop->pay",
    "execution(Payable->pay(*))": "",
    "access(private final Shop->*)": "set:Shop->owner get:Shop->owner",
  },
);
