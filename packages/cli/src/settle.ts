const TICK_MILLISECONDS = 10;
const MOST_TICKS = 50;
/** The share of a core under which the process counts as idle. */
const IDLE = 0.2;

/**
 * Keeps the event loop turning until V8's background threads are idle. At exit Node waits for them, and hangs for good
 * if one is itself waiting for a garbage collection (nodejs/node#54918), as happens after large arrays are made.
 */
export async function settle(): Promise<void> {
  for (let tick = 0; tick < MOST_TICKS; tick++) {
    const before = process.cpuUsage();
    await new Promise((resolve) => setTimeout(resolve, TICK_MILLISECONDS));
    const { user, system } = process.cpuUsage(before);
    if (user + system < IDLE * 1000 * TICK_MILLISECONDS) return;
  }
}
