export { peel, type Peeling } from "./peel.js";
