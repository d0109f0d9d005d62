import type { SystemFormat } from "./system-format.js";

const LOADERS = {
  kafka: async () => (await import("./kafka.js")).kafka,
  elasticsearch: async () => (await import("./elasticsearch.js")).elasticsearch,
  sglang: async () => (await import("./sglang.js")).sglang,
  "tensorrt-llm": async () => (await import("./tensorrt-llm.js")).tensorrtLlm,
} satisfies Record<string, () => Promise<SystemFormat>>;

export type SystemName = keyof typeof LOADERS;

/** The systems for which a plan can be written as a file that they carry out. */
export const SYSTEM_NAMES = Object.keys(LOADERS) as readonly SystemName[];

/** Loaded on demand, since most runs need none. */
export const loadSystemFormat = (name: SystemName): Promise<SystemFormat> => LOADERS[name]();
