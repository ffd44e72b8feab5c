import { View } from "./view.js";

console.log(JSON.stringify(View({ name: " Ada " })));
