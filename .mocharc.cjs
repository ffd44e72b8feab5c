module.exports = {
  recursive: true,
  extension: ["test.js"],
  timeout: 120_000,
  reporter: "dot",
  parallel: true,
  jobs: require("node:os").availableParallelism(),
};
