// The file that SGLang's `--init-expert-location` takes.
import { FileError } from "../file-error.js";
import { checkLayers, layerOf, layersOf } from "./experts.js";
import { jsonWithList } from "./json-with-list.js";
import type { SystemFormat } from "./system-format.js";

export const sglang: SystemFormat = {
  fileName: "expert-location.json",

  check(problems) {
    checkLayers(problems, "SGLang");
    const numbers = new Set(problems.map(layerOf));
    const missing = problems.findIndex((_, number) => !numbers.has(number));
    if (missing < 0) return;
    throw new FileError(`SGLang needs every layer from 0, but ${missing} is missing; give a dense layer rates of 0`);
  },

  write(saved) {
    const layers = layersOf(saved);
    const [{ slots, experts }] = layers;
    const rows = layers.map((layer) => layer.slots);
    return {
      text: jsonWithList('"physical_to_logical_map"', rows),
      notes: [
        `Start SGLang with --ep-num-redundant-experts ${slots.length - experts} and this file as --init-expert-location.`,
      ],
    };
  },
};
