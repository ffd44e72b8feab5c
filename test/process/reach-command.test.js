import { expect } from "chai";
import { project } from "../support/project.js";

describe("a rule on imports", () => {
  const files = {
    "aspect.js": `/** @Aspect */ export default class Rules {
      /** @DeclareError("imports(db/**) && within(controllers/**)") */ layers = "Use a service";
    }`,
    "db/pool.js": "export const pool = 1;",
    "services/users.js": 'export { pool } from "../db/pool.js";',
    "controllers/users.js": 'import "../services/users.js";\nexport * from "../db/pool.js";',
    "controllers/old.cjs": 'exports.load = () => require("../db/pool.js");',
    "app.js": 'import "./controllers/users.js"; console.log("ran");',
  };

  it("stops the program and fails the check, at each import", async () => {
    const example = project(files);
    const [run, check] = await Promise.all([example.app(), example.weft(["check", "--json"])]);
    expect(run.stdout).to.equal("");
    expect(run.stderr).to.include("controllers/users.js:2: Use a service (imports(db/pool)");
    const places = JSON.parse(check.stdout).problems.map(({ file, line }) => `${file}:${line}`);
    expect(places).to.deep.equal(["controllers/old.cjs:1", "controllers/users.js:2"]);
    expect(check.status).to.equal(1);
  });

  it("is refused as the pointcut of advice", async () => {
    const aspect = 'import { advise } from "weft-aop"; advise("imports(db)", { before() {} });';
    const { stderr } = await project({ ...files, "aspect.js": aspect }).app();
    expect(stderr).to.include("aspect.js:1: imports() works only in @DeclareError");
  });
});

describe("a name that only another file shows", () => {
  it("is reported where a pointcut would select by it, and nowhere else", async () => {
    const example = project({
      "aspect.js": `import { advise } from "weft-aop";
        advise("execution(Repo+->*(*)) || @execution(AdminOnly)", { before() {} });`,
      "repo.ts": `export interface Repo {} export interface Other {}
        export interface UserRepo extends Repo, Other {}
        export class Base implements Repo { save() {} }
        export default function AdminOnly() {}
        export function Traced() {}`,
      "index.ts": `export * from "./repo.ts";
        export { default as Guard, Traced as Timed } from "./repo.ts";`,
      "users.ts": `import { Base, Guard, Timed, type Repo, type UserRepo } from "./index.ts";
        class Missed implements UserRepo { save() {} }
        class Listed implements UserRepo, Repo { save() {} }
        class Derived extends Base implements UserRepo { save() {} }
        class Admin { @Guard purge() {} @Timed list() {} }`,
    });
    const { problems } = JSON.parse((await example.weft(["check", "--json"])).stdout);
    const hidden = problems.filter(({ message }) => message.includes("another file"));
    expect(hidden.map(({ line, hints }) => [line, ...hints])).to.deep.equal([
      [2, 'Add Repo to its "implements".'],
      [5, "Import it as AdminOnly."],
    ]);
  });
});
