export { peel, type Peeling } from "./peel.js";
export { lift, roundAssignment } from "./lift.js";
export { type JobType, roundedSizes, type Rounding, roundJobs } from "./round.js";
