export { loadBackend } from "./load.js";
export { writeLpFile } from "./lp-file.js";
export type {
  Backend,
  BackendName,
  Capabilities,
  Column,
  LpSession,
  Model,
  Point,
  Result,
  Row,
  SolveOptions,
} from "./model.js";
export { openLp } from "./session.js";
