// A thread runs the command's own file, which is the one file that every form of install is sure to have.
import { Worker, parentPort, workerData } from "node:worker_threads";
import type { BackendName } from "@poi/solver-adapters";
import type { Shift } from "./groups.js";

type Role =
  { readonly role: "solver"; readonly backend: BackendName } | { readonly role: "groups"; readonly shift: Shift };

/** The bundles put every chunk beside the command. */
export const startThread = (role: Role): Worker =>
  new Worker(new URL("./poi.js", import.meta.url), { workerData: role });

/** What the command's file does when it is run as a thread. */
export async function serve(): Promise<void> {
  const role = workerData as Role;
  if (!parentPort) return;
  if (role.role === "solver") await (await import("./solver-thread.js")).serveSolver(parentPort, role.backend);
  else await (await import("./groups.js")).serveGroups(parentPort, role.shift);
}
