import { columns } from "./columns.js";
import { commands } from "./commands.js";
import { logs } from "./logs.js";
import { numbers } from "./numbers.js";
import { structured } from "./structured.js";

export const SAMPLES = { commands, columns, numbers, structured, logs };
