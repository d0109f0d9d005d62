export { planElement } from "./plan-element.js";
export { progressElement } from "./sections/progress.js";
export { STYLES } from "./styles.js";
