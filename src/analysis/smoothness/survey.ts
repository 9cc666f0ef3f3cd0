import { type Cage, faceCountOf, vertexLabel } from '../../mesh/cage';
import { incidenceOf } from '../../mesh/incidence';
import { needsTriangles } from '../../mesh/scheme-traits';
import { effectiveTags } from '../../mesh/tags';
import { cachedByTopology, sidesOf, topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import { isRegular, type Site, sitesAt } from './site';

/** A vertex or a face of a cage. */
export interface Spot {
  readonly kind: 'vertex' | 'face';
  readonly index: number;
}

export interface Occurrence {
  readonly site: Site;
  readonly count: number;
  readonly first: Spot;
}

/** As in "vertex a" and "face 3". */
export function spotText(cage: Cage, { kind, index }: Spot): string {
  return `${kind} ${kind === 'vertex' ? vertexLabel(cage, index) : index}`;
}

/** The sites of a vertex, or that of the centre of a face. */
export function sitesOf(cage: Cage, { kind, index }: Spot): Site[] {
  const topology = topologyOf(cage);
  const count = kind === 'vertex' ? topology.vertexCount : topology.faceCount;
  if (!(index >= 0 && index < count))
    throw new InputError(`no-such-${kind}`, `There is no ${kind} ${index}; they are 0 to ${count - 1}.`);
  if (kind === 'vertex') return sitesAt(cage, index);
  return [{ kind: 'smooth', valence: needsTriangles(cage) ? 6 : sidesOf(topology, index) }];
}

/** Gives nothing for a vertex or a site that the lab does not cover. */
export function ifCovered<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Each irregular site that the surface of a usable cage has, by kind and valence. */
export const irregularSitesOf: (cage: Cage) => Occurrence[] = cachedByTopology((cage) => {
  const topology = topologyOf(cage);
  const { faces, openEdges, nonManifold } = incidenceOf(topology);
  const { edgeSharpness, vertexSharpness, hidden } = effectiveTags(cage);
  const found = new Map<string, { site: Site; count: number; first: Spot }>();
  const note = (site: Site, first: Spot): void => {
    if (isRegular(cage, site)) return;
    const key = `${site.kind} ${site.valence} ${site.regularBeyond}`;
    if (!found.has(key)) found.set(key, { site, count: 0, first });
    found.get(key)!.count++;
  };

  const isTagged = Uint8Array.from(vertexSharpness, (sharpness) => Number(sharpness === Infinity));
  for (const vertex of [...cage.cones, ...cage.cusps]) isTagged[vertex] = 1;
  topology.edgeVertices.forEach((vertex, end) => (isTagged[vertex] |= Number(edgeSharpness[end >> 1] === Infinity)));
  const isShown = new Uint8Array(topology.vertexCount);
  topology.cornerVertex.forEach((vertex, corner) => (isShown[vertex] |= 1 - hidden[topology.cornerFace[corner]]));
  for (let index = 0; index < topology.vertexCount; index++) {
    if (!isShown[index] || nonManifold[index]) continue;
    const spot = { kind: 'vertex', index } as const;
    if (!isTagged[index] && openEdges[index] === 0) note({ kind: 'smooth', valence: faces[index] }, spot);
    else for (const site of ifCovered(() => sitesAt(cage, index)) ?? []) note(site, spot);
  }
  for (let index = 0; index < faceCountOf(cage) && !needsTriangles(cage); index++)
    if (!hidden[index]) note({ kind: 'smooth', valence: sidesOf(topology, index) }, { kind: 'face', index });
  return [...found.values()].sort((a, b) => b.site.kind.localeCompare(a.site.kind) || a.site.valence - b.site.valence);
});
