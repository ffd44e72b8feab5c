import express from "express";
import { caught, removeUser } from "../controllers/users.js";

const app = express();
app.get("/tags", (request, response) => {
  response.json(["a"].map((tag) => tag.toUpperCase()));
});
app.post(
  "/admin/wipe",
  caught(async (request, response) => response.json("wiped")),
);

app.use("/admin", express.Router().post("/users/:id", removeUser));
// Express knows an error handler by its four parameters.
app.use((error, request, response, next) => {
  if (!error.status) return next(error);
  response.status(error.status).json(error.message);
});

export default app;
