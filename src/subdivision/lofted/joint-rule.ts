import { Matrix, pseudoInverse } from 'ml-matrix';
import { anglesOf, type Fan, OFF, partnerOf, sectorsOf } from '../../mesh/schemes/lofted-marks';

/**
 * The matrix C of Schaefer, Warren and Zorin 2004, section 4, by its eigenspaces. Both matrices act on the offsets of the
 * first points of the curves from the joint. They give the part of each offset that halves in a step, and the part that
 * falls to a quarter. What is left vanishes. The second points are eigenvectors by themselves, and so need no columns.
 */
export interface JointRule {
  readonly linear: readonly (readonly number[])[];
  readonly quadratic: readonly (readonly number[])[];
}

/** A singular value below this is rounding. */
const RANK_TOLERANCE = 1e-9;

const inverseOf = (matrix: Matrix): Matrix => pseudoInverse(matrix, RANK_TOLERANCE);
const projectionOn = (columns: Matrix): Matrix => columns.mmul(inverseOf(columns));

/** Splits offsets between two sets of columns, by least squares. */
function splitBetween(linear: Matrix, quadratic: Matrix): JointRule {
  const both = new Matrix(linear.to2DArray().map((row, k) => [...row, ...quadratic.getRow(k)]));
  const inverse = inverseOf(both).to2DArray();
  return {
    linear: linear.mmul(new Matrix(inverse.slice(0, linear.columns))).to2DArray(),
    quadratic: quadratic.mmul(new Matrix(inverse.slice(linear.columns))).to2DArray(),
  };
}

/** For curves that share a tangent plane and a quadric (section 4.2). */
export function smoothRule(angles: readonly number[]): JointRule {
  const linear = new Matrix(angles.map((angle) => [Math.cos(angle), Math.sin(angle)]));
  const quadratic = new Matrix(angles.map((angle) => [1, Math.cos(2 * angle), Math.sin(2 * angle)]));
  if (angles.length >= 5) return splitBetween(linear, quadratic);
  return splitBetween(linear, projectionOn(quadratic).mmul(Matrix.eye(angles.length).sub(projectionOn(linear))));
}

/**
 * The rows of the smooth curves on one side of a crease that passes through (section 4.3). The columns are the crease at
 * angle 0, those curves, and the crease at π. The crease settles the terms along itself, so that the other curves stay
 * cubic however many they are. With fewer than three there is no curvature across it, as in the paper's matrix.
 */
export function halfPlaneRule(angles: readonly number[]): JointRule {
  const acrossTerms = (angle: number): number[] => [
    angles.length > 1 ? Math.cos(angle) * Math.sin(angle) : 0,
    angles.length > 2 ? Math.sin(angle) ** 2 : 0,
  ];
  const across = splitBetween(Matrix.columnVector(angles.map(Math.sin)), new Matrix(angles.map(acrossTerms)));
  const zeros = angles.map(() => 0);
  const along = new Matrix(angles.map(Math.cos).map((cos) => [cos / 2, ...zeros, -cos / 2]));
  const bent = new Matrix(angles.map(Math.cos).map((cos) => [cos ** 2 / 2, ...zeros, cos ** 2 / 2]));
  const rest = new Matrix(angles.map((_, k) => [0, ...zeros.with(k, 1), 0])).sub(along).sub(bent);
  const withRest = (part: JointRule['linear'], known: Matrix): number[][] =>
    new Matrix(part as number[][]).mmul(rest).add(known).to2DArray();
  return { linear: withRest(across.linear, along), quadratic: withRest(across.quadratic, bent) };
}

function ruleOf(fan: Fan, isPinned: boolean): JointRule {
  const { spokes } = fan;
  const places = spokes.flatMap(({ mark }, place) => (mark === OFF ? [] : place));
  if (!isPinned && !spokes.some(({ sharp }) => sharp)) {
    const angles = anglesOf(fan) as number[];
    return smoothRule(places.map((place) => angles[place]));
  }

  const rowOf = (columns: readonly number[], weights: readonly number[]): number[] =>
    places.map((place) => weights[columns.indexOf(place)] ?? 0);
  // On its own, a curve that ends has the plain masks.
  const linear = places.map((place) => rowOf([place], [1]));
  const quadratic = places.map(() => rowOf([], []));
  const sectors = sectorsOf(fan);
  places.forEach((place, row) => {
    const partner = partnerOf(fan, place);
    const isBroken = !spokes[place].sharp && sectors.some((own) => own.includes(place) && !own.includes(partner));
    if (partner < 0 || isBroken) return;
    linear[row] = rowOf([place, partner], [1 / 2, -1 / 2]);
    quadratic[row] = rowOf([place, partner], [1 / 2, 1 / 2]);
  });
  for (const sector of sectors) {
    const columns = sector.filter((place) => spokes[place].mark !== OFF);
    if (columns.length < 3 || partnerOf(fan, sector[0]) !== sector.at(-1)) continue;
    const smooth = columns.slice(1, -1);
    const rule = halfPlaneRule(smooth.map((place) => (Math.PI * sector.indexOf(place)) / (sector.length - 1)));
    smooth.forEach((place, k) => {
      linear[places.indexOf(place)] = rowOf(columns, rule.linear[k]);
      quadratic[places.indexOf(place)] = rowOf(columns, rule.quadratic[k]);
    });
  }
  return { linear, quadratic };
}

const rules = new Map<string, JointRule>();
const MOST_RULES = 256;

/** The rule for those spokes of a joint that are on the network, in their order. */
export function jointRuleOf(fan: Fan, isPinned: boolean): JointRule {
  const key = `${fan.closed} ${isPinned} ${fan.spokes.map(({ mark, sharp }) => (sharp ? -mark : mark))}`;
  let rule = rules.get(key);
  if (!rule) {
    if (rules.size >= MOST_RULES) rules.clear();
    rules.set(key, (rule = ruleOf(fan, isPinned)));
  }
  return rule;
}
