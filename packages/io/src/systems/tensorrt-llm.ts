// The YAML file that TensorRT-LLM's `moe_config.load_balancer` names.
import { FileError } from "../file-error.js";
import { checkLayers, layersOf } from "./experts.js";
import type { SystemFormat } from "./system-format.js";

export const tensorrtLlm: SystemFormat = {
  fileName: "load-balancer.yaml",

  check(problems) {
    checkLayers(problems, "TensorRT-LLM");
    if (problems.some(({ rates }) => rates.some((rate) => rate > 0))) return;
    throw new FileError("TensorRT-LLM takes only the layers that have experts, and no layer has any load");
  },

  write(saved) {
    const layers = layersOf(saved);
    const idle = layers.flatMap(({ isIdle, number }) => (isIdle ? number : []));
    const lines = [
      "initial_global_assignments:",
      ...layers.flatMap(({ isIdle, number, slots }) => (isIdle ? [] : `  ${number}: [${slots.join(", ")}]`)),
      `num_slots: ${layers[0].slots.length}`,
      "layer_updates_per_iter: 0",
    ];
    return {
      text: `${lines.join("\n")}\n`,
      notes: idle.length > 0 ? [`Layers with no load are taken to be dense, and left out: ${idle.join(", ")}.`] : [],
    };
  },
};
