import type { Backend, BackendName } from "./model.js";

const LOADERS: Record<BackendName, () => Promise<Backend>> = {
  highs: async () => (await import("./highs.js")).loadHighs(),
  glpk: async () => (await import("./glpk.js")).loadGlpk(),
  jslp: async () => (await import("./jslp.js")).loadJslp(),
};

const loaded = new Map<BackendName, Promise<Backend>>();

/** Loads a backend by name, once. A backend of your own is returned as it is, once prepared. */
export async function loadBackend(backend: BackendName | Backend): Promise<Backend> {
  if (typeof backend !== "string") {
    await backend.prepare?.();
    return backend;
  }
  if (!Object.hasOwn(LOADERS, backend)) {
    throw new RangeError(`Unknown backend ${JSON.stringify(backend)}; choose ${Object.keys(LOADERS).join(", ")}`);
  }
  const loading = loaded.get(backend) ?? LOADERS[backend]();
  loaded.set(backend, loading);
  // With nothing else to wait for, Node blocks on the WebAssembly compiler, and can deadlock (nodejs/node#54918).
  const keepAwake = setInterval(() => undefined, 1000);
  try {
    return await loading;
  } catch (error) {
    loaded.delete(backend);
    throw error;
  } finally {
    clearInterval(keepAwake);
  }
}
