import { type Cage, faceCountOf } from '../../mesh/cage';
import { topologyOf } from '../../mesh/topology';
import { areaVectorOf, DEGREE } from '../../numerics/directions';
import { dot, pointAt, unit, ZERO } from '../../numerics/vector';
import type { Caution } from '../../splines/networks/faults';
import { junctionText, placeText, sentence } from '../../splines/networks/graph';
import { isTip } from '../reconstruction/layout';
import { pointsOfFace } from '../regions';
import { creaseVerticesOf } from './fairing';
import type { Plan } from './plan';

/** About the junction whose smooth curves are furthest from sharing a tangent plane. */
export function tipCautions({ network, fans, strands, tracks }: Plan): Caution[] {
  const tips = fans.filter(isTip).sort((p, q) => q.tilt - p.tilt);
  if (tips.length === 0) return [];
  const [{ junction, spokes, tilt }] = tips;
  const { curve } = tracks[spokes.find((spoke) => strands[spoke >> 1].isSmooth)! >> 1];
  const others = tips.length > 1 ? `, as at ${tips.length - 1} more` : '';
  const message =
    `${network.labels[curve]} and the others at the junction ${junctionText(network, junction)} are up to ` +
    `${Math.round(tilt / DEGREE)}° off any one plane, so the surface bends tightly there${others}. ` +
    'If a point is meant, give them `sharp: true`.';
  return [{ code: 'pointed-junction', message: sentence(message), element: { kind: 'curve', index: curve } }];
}

/** A fold shows as two faces of the cage that face opposite ways across a smooth edge. */
export function foldCautions(cage: Cage, tolerance: number): Caution[] {
  const { twin, cornerFace, cornerVertex } = topologyOf(cage);
  const isOnCrease = creaseVerticesOf(cage);
  const normals = Array.from(
    { length: faceCountOf(cage) },
    (_, face) => unit(areaVectorOf(pointsOfFace(cage, face))) ?? ZERO,
  );
  const corner = twin.findIndex(
    (other, own) =>
      other >= 0 && !isOnCrease[cornerVertex[own]] && dot(normals[cornerFace[own]], normals[cornerFace[other]]) < -0.7,
  );
  if (corner < 0) return [];
  const place = placeText(pointAt(cage.positions, cornerVertex[corner]), tolerance);
  const message = `The surface folds over near ${place}. Add a curve across that loop, or make a curve there sharp.`;
  return [{ code: 'folded-surface', message }];
}
