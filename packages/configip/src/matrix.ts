// A separate entry, so that solving does not load ml-matrix.
import { Matrix } from "ml-matrix";
import type { ConfigurationProgram } from "./enumerate.js";

/** 400 MB of doubles. */
const MOST_CELLS = 5e7;

/**
 * The dense matrix with a row for each type and a column for each configuration.
 *
 * @throws RangeError above 5e7 cells.
 */
export function configurationMatrix({ types, configurations }: ConfigurationProgram): Matrix {
  if (types.length * configurations.length > MOST_CELLS) {
    throw new RangeError(`A matrix of ${types.length} by ${configurations.length} has more than ${MOST_CELLS} cells`);
  }
  const matrix = Matrix.zeros(types.length, configurations.length);
  configurations.forEach((configuration, column) => {
    configuration.types.forEach((type, k) => matrix.set(type, column, configuration.counts[k]));
  });
  return matrix;
}
