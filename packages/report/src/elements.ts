export { planElement } from "./plan-element.js";
export { progressElement } from "./progress-section.js";
export { STYLES } from "./styles.js";
