import weft from "weft-aop/vite";

export default {
  plugins: process.env.UNWOVEN ? [] : [weft()],
  test: {
    include: ["test/*.spec.js"],
    coverage: { include: ["src/**"], reporter: "json-summary" },
  },
};
