import type { Clock } from "@poi/placement";

/** What proving needs of a clock. `pause` throws when the run must end. */
export type Timer = Pick<Clock, "pause" | "secondsLeft">;
