// lp-model ships no types. These are the parts in use.
declare module "lp-model" {
  export interface Var {
    readonly name: string;
  }
  export type Term = [coefficient: number, variable: Var];
  export type Comparison = "<=" | "=" | ">=";

  export interface Builder {
    addVar(options: { name: string; lb: number | "-infinity"; ub: number | "+infinity"; vtype: string }): Var;
    setObjective(terms: Term[], sense: "MINIMIZE"): void;
    addConstr(terms: Term[], comparison: Comparison, side: number): void;
    toLPFormat(): string;
    toGLPKFormat(): import("glpk.js/node").LP;
    toJSLPSolverFormat(options: object): object;
  }

  const lpModel: { Model: new () => Builder };
  export default lpModel;
}
