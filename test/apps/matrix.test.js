import { expect } from "chai";
import { exec, linesOf, repository } from "../support/project.js";

describe("the matrix example", () => {
  it("overloads operators in the listed folder only", async () => {
    expect(
      await linesOf(
        exec(process.execPath, ["--import", "./loader", "fixtures/matrix/app.js"], {
          cwd: repository,
        }),
      ),
    ).to.deep.equal([
      "a + b = [1 5; 7 4]",
      "2 * a - b = [2 1; 2 8]",
      "a * b = [8 3; 16 9]",
      "-a = [-1 -2; -3 -4]",
      "a cubed = [37 54; 81 118]",
      "a > b is true",
      "the norm of [0 3; 4 0] is 5",
      "outside math/, a * b is NaN",
    ]);
  });
});
