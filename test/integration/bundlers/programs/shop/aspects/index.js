import "./calls.js";

export { default } from "./models.js";
