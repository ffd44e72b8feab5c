// Prints errors whose message or stack advice on calls and on `new` could change.
import os from "node:os";

const outline = (error) =>
  error.stack
    .split("\n")
    .slice(0, 3)
    .join(" ")
    .replace(/\(?file:\S*/g, "");

const topFrame = (error) => /at (\S+)/.exec(error.stack)[1];

class Complaint extends Error {
  constructor(message, boundary) {
    super(message);
    Error.captureStackTrace(this, boundary);
  }
}

class Wrapped extends Error {
  constructor(cause) {
    super("outer");
    this.stack += `\nCaused by: ${cause.stack}`;
  }
}

class Remote extends Error {
  constructor(stack) {
    super("remote");
    this.stack = stack;
  }
}

function helper() {
  return new Complaint("no", entry);
}
function entry() {
  return helper();
}
const checks = {
  equal() {
    return relay({ boundary: checks.equal });
  },
};
const relay = ({ boundary }) => new Complaint("unequal", boundary);

function main() {
  console.log(topFrame(checks.equal()));
  console.log(topFrame(entry()));
  const wrapped = new Wrapped(new Error("disk full"));
  console.log(outline(wrapped), wrapped.stack.match(/Caused by.*\n.*at \w+/)[0]);
  console.log(new Remote("Error: remote\n    at handler (server.js:7:1)").stack);
  console.log(outline(TypeError("called")));
}
main();

const mistakes = [
  () => os(),
  () => os.missing(),
  () => os["missing"](console.log("arguments come first")),
  () => os.constants.missing(),
  () => os?.missing(),
  () => os.missing?.(),
  () => os.EOL?.(),
  () => (0, os.missing)(),
  () => os.missing`text`,
  () => os.missing.deeper(),
  () => new os.missing(),
  () => new Math.abs(),
  () => new (os.missing || os.absent)(),
];
for (const mistake of mistakes) {
  try {
    console.log(mistake());
  } catch (error) {
    console.log(error.name, error.message, error.stack.split("\n")[1].match(/errors\.js:\d+/)[0]);
  }
}
