import type { Certificate, SearchCertificate } from "../certificate.js";

/** With the rules dropped, machines of one capacity are identical, and any bound for those holds. */
export interface IdenticalCertificate {
  readonly kind: "identical";
  readonly certificate: Exclude<Certificate, { kind: "theorem" }>;
}

/** What the lower bound of a version 2 plan rests on. `even-split` is the total rate over the total capacity. */
export type PlacementCertificate = { readonly kind: "even-split" } | IdenticalCertificate | SearchCertificate;
