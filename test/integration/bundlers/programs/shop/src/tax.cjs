"use strict";
const { rate } = require("./rate.cjs");

exports.tax = function tax(price) {
  return price * rate;
};
