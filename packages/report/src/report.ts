import type {
  CapacityClaims,
  Certificate,
  PlacementCertificate,
  PlacementPlan,
  Plan,
  RuleCosts,
  Timeline,
} from "@poi/bounds";

/** The best value and the best bound, some time into a solve. */
export interface Sample {
  readonly seconds: number;
  readonly expectedMaxLoad: number;
  readonly lowerBound: number;
  readonly gap: number;
}

/** Another way to place the same jobs. */
export interface Baseline {
  readonly label: string;
  /** The mean load of each machine. */
  readonly loads: ArrayLike<number>;
  /** Needed if its machines are not the plan's, as before a drain. */
  readonly capacities?: ArrayLike<number> | undefined;
  readonly breaksRules?: boolean | undefined;
}

/** A machine is given by its name or by its index. */
interface Move {
  readonly job: string;
  readonly from: number | string;
  readonly to: number | string;
  /** `from` keeps its copy of the job. */
  readonly adds?: boolean | undefined;
}

/** A plan with its jobs, as `readPlan` of `@poi/io` gives it. Without names, jobs and machines go by their index. */
export interface ReportedPlan extends Plan, CapacityClaims {
  readonly rates: ArrayLike<number>;
  readonly names?: readonly string[] | undefined;
  readonly machineNames?: readonly string[] | undefined;
  readonly moves?: readonly Move[] | undefined;
  /** Where jobs that had no machine went. */
  readonly placed?: readonly Omit<Move, "from">[] | undefined;
}

type CheckStatus = "verified" | "false" | "unchecked";

/** What `verify` of `@poi/bounds` found. */
export interface Verification {
  readonly status: CheckStatus;
  readonly checks: readonly { readonly claim: string; readonly status: CheckStatus; readonly detail: string }[];
}

/** A plan, and whatever else is known of it. Each optional part adds to the page. */
export interface Report {
  readonly plan: ReportedPlan;
  /** What the plan is of, such as the input file's name. */
  readonly title?: string | undefined;
  readonly baselines?: readonly Baseline[] | undefined;
  /** In order of time. */
  readonly history?: readonly Sample[] | undefined;
  readonly verification?: Verification | undefined;
}

/** A plan of either version. Version 2 adds a cluster, rules, copies and the history objective. */
export interface AnyReportedPlan
  extends
    Omit<PlacementPlan, "formatVersion" | "certificate">,
    Omit<CapacityClaims, "minimalCertificate">,
    Pick<ReportedPlan, "rates" | "names" | "machineNames" | "moves" | "placed"> {
  readonly formatVersion: 1 | 2;
  readonly certificate: Certificate | PlacementCertificate;
  /** What the moves cost in all, if they were not simply counted. */
  readonly moveCost?: number | undefined;
}

/** A `Report` whose plan may be of either version. */
export interface PlanReport extends Omit<Report, "plan"> {
  readonly plan: AnyReportedPlan;
  readonly timeline?: Timeline | undefined;
  readonly ruleCosts?: RuleCosts | undefined;
}

/** One of several problems that were solved each by itself. */
export interface Group extends Pick<PlanReport, "plan" | "baselines" | "verification"> {
  readonly name: string;
}

export interface GroupsReport {
  readonly title?: string | undefined;
  /** What formed the groups, such as `layer`. */
  readonly each?: string | undefined;
  readonly groups: readonly Group[];
}
