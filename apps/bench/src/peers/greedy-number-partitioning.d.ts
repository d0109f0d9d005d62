declare module "greedy-number-partitioning" {
  /** Sorts `numbers` in place, and returns the numbers of each subset. */
  export default function partition(numbers: number[], subsets: number): number[][];
}
