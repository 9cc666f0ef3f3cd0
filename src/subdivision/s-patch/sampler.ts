import { type Cage, withPositions } from '../../mesh/cage';
import { resolveTags } from '../../mesh/tags';
import { sidesOf } from '../../mesh/topology';
import type { Task } from '../../numerics/task';
import type { Points } from '../../numerics/vector';
import type { GridLayout } from '../../surface/grid-layout';
import { evaluatingSampler, type Sampler } from '../../surface/sampler';
import { cellSampler } from '../cell-sampler';
import { CORNER } from './corner-points';
import { cellOfDomain, type PatchForm } from './form';
import { planOf } from './plan';
import { SIDE_POINTS, type SideRows, writeRim } from './sides';
import { SPatchSurface } from './surface';

/** Tables of up to this many numbers outlive their sampler. */
const MOST_KEPT = 1_000_000;
/** Rather than hold more numbers in tables, a sampler evaluates each vertex. */
const MOST_TABULATED = 50_000_000;

const keptTables = new WeakMap<PatchForm, Float64Array[]>();

interface PlannedFace {
  readonly corners: Int32Array;
  readonly sides: readonly SideRows[];
  readonly form: PatchForm;
}

/**
 * A sample is a fixed sum over the rim of its face, which has 13 points a side where the net has hundreds or thousands.
 * Those weights depend only on the form, and all the corners of a face share one table of them.
 */
export function sPatchSampler(cage: Cage, layout: GridLayout, task: Task): Sampler {
  const plan = planOf(cage);
  const { faceCount, cornerFace, faceOffsets } = plan.topology;
  const { hidden } = resolveTags(cage);
  const { stencils, faces: cornersOfFaces } = plan.allCorners(task);
  const faces: PlannedFace[] = [];
  for (let face = 0; face < faceCount; face++) {
    if (face % 256 === 0) task.step('Tessellating', face / faceCount);
    if (hidden[face]) continue;
    faces[face] = { corners: cornersOfFaces[face], sides: plan.sidesOfFace(face), form: plan.formOfFace(face) };
  }

  const surfaceWith = (points: Points): SPatchSurface => new SPatchSurface(withPositions(cage, points));
  const size = (1 << layout.level) >> 1;
  const forms = [...new Set(Object.values(faces).map(({ form }) => form))];
  if (forms.reduce((sum, form) => sum + tableLength(form, size), 0) > MOST_TABULATED)
    return evaluatingSampler(layout, surfaceWith);
  const tables = new Map(forms.map((form) => [form, tableOf(form, size, task)]));

  return cellSampler(cage, layout, surfaceWith, (start, cells) => {
    const points = stencils.apply(start);
    // The rim twice over, so that it can be read from any corner on.
    const rim = new Float64Array(6 * SIDE_POINTS * Math.max(0, ...forms.map(({ sides }) => sides)));
    const frame = new Float64Array(9);
    let current = -1;
    return (corner) => {
      const face = cornerFace[corner];
      const { corners, sides, form } = faces[face];
      const length = 3 * SIDE_POINTS * sidesOf(plan.topology, face);
      if (face !== current) writeRim(sides, points, corners, rim).copyWithin(length, 0, length);
      current = face;
      const table = tables.get(form) as Float64Array;
      const first = 3 * SIDE_POINTS * (corner - faceOffsets[face]);
      for (let j = 0, at = 0; j <= size; j++) {
        for (let i = 0; i <= size; i++, at += length) {
          for (let axis = 0; axis < 3; axis++) {
            let position = points[3 * corners[CORNER.vertex] + axis];
            let du = 0;
            let dv = 0;
            for (let k = 0; k < length; k += 3) {
              const coordinate = rim[first + k + axis];
              position += table[at + k] * coordinate;
              du += table[at + k + 1] * coordinate;
              dv += table[at + k + 2] * coordinate;
            }
            frame[axis] = position;
            frame[3 + axis] = du;
            frame[6 + axis] = dv;
          }
          cells.write(i, j, frame, 0);
        }
      }
    };
  });
}

function tableLength({ sides }: PatchForm, size: number): number {
  return 3 * SIDE_POINTS * sides * (size + 1) ** 2;
}

/** For each sample of the cell at corner 0, and each point of the rim: its weight in the position and in two tangents. */
function tableOf(form: PatchForm, size: number, task: Task): Float64Array {
  const kept = keptTables.get(form) ?? [];
  if (kept[size]) return kept[size];
  const table = new Float64Array(tableLength(form, size));
  const cell = cellOfDomain(form.sides, 0);
  for (let j = 0, at = 0; j <= size; j++) {
    for (let i = 0; i <= size; i++, at += 3 * SIDE_POINTS * form.sides) {
      if (i % 16 === 0) task.step('Tessellating', j / (size + 1));
      const jets = form.basisAt(cell, i && i / size, j && j / size);
      for (let entry = 0; entry < 3; entry++) {
        const weights = form.rimWeights(jets, entry);
        for (let point = 0; point < weights.length; point++) table[at + 3 * point + entry] = weights[point];
      }
    }
  }
  if (table.length <= MOST_KEPT) {
    kept[size] = table;
    keptTables.set(form, kept);
  }
  return table;
}
