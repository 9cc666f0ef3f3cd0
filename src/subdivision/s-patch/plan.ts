import type { Cage, SchemeOptions } from '../../mesh/cage';
import type { Handle } from '../../mesh/handles';
import { optionsOf } from '../../mesh/scheme-options';
import { cornerOfKey } from '../../mesh/schemes/s-patch';
import { type Fan, fansOf, sideShapeAt } from '../../mesh/schemes/s-patch-fans';
import { cachedByTopology, sidesOf, type Topology, topologyOf } from '../../mesh/topology';
import { Stencils } from '../../numerics/stencils';
import type { Task } from '../../numerics/task';
import { createBaseLevel, type Level } from '../level';
import { DOO_SABIN } from '../schemes/doo-sabin';
import { CornerPoints, isAmongQuads, type Layout } from './corner-points';
import { BICUBIC_DEPTH, formOf, FULL_DEPTH, type PatchForm, QUARTIC_DEPTH } from './form';
import { sideRows, type SideRows } from './sides';

/** The way from some vertices of a mesh to the points at the corners of one face. */
export interface Recipe {
  readonly vertices: Int32Array;
  readonly stencils: Stencils;
  /** See `CornerPoints.ofFace`. */
  readonly corners: Int32Array;
  readonly sides: readonly SideRows[];
  readonly form: PatchForm;
}

/** The way from all vertices of a mesh to the points at the corners of each face. */
export interface AllCorners {
  readonly stencils: Stencils;
  readonly faces: readonly Int32Array[];
}

/** Recipes take a few kilobytes each. Beyond this many the cache starts afresh. */
const MOST_RECIPES = 20_000;

/** All of an S-patch surface that does not depend on positions. */
export class PatchPlan implements Layout {
  readonly topology: Topology;
  readonly fans: readonly Fan[];
  /** True when no patch is rational. */
  readonly isPolynomial: boolean;
  private readonly isHollow: boolean;
  private readonly recipes = new Map<number, Recipe>();
  private readonly knownSides = new Map<string, SideRows>();
  private knownCorners: AllCorners | undefined;

  /**
   * @param keys the vertex that is the key point, by corner
   * @param handles by vertex
   */
  constructor(
    readonly level: Level,
    private readonly options: SchemeOptions,
    private readonly keys: ReadonlyMap<number, number>,
    private readonly handles: ReadonlyMap<number, Pick<Handle, 'alpha' | 'beta'>>,
  ) {
    this.topology = level.topology;
    this.fans = fansOf(level);
    this.isHollow = options.interior === 'boundary_panels';
    const { faceOffsets } = level.topology;
    this.isPolynomial = !this.isHollow && faceOffsets.subarray(1).every((end, face) => end - faceOffsets[face] <= 4);
  }

  /** The plan for the same faces on other vertices, such as UVs. It has the handles, but not the key points. */
  over(level: Level): PatchPlan {
    const handles = new Map<number, Pick<Handle, 'alpha' | 'beta'>>();
    this.topology.cornerVertex.forEach((vertex, corner) => {
      const handle = this.handles.get(vertex);
      if (handle) handles.set(level.topology.cornerVertex[corner], handle);
    });
    return new PatchPlan(level, this.options, new Map(), handles);
  }

  isCut(corner: number): boolean {
    return this.level.isCut(corner);
  }

  keyAt(corner: number): number | undefined {
    return this.keys.get(corner);
  }

  handleAt(vertex: number): Pick<Handle, 'alpha' | 'beta'> {
    const { alpha, beta } = this.options;
    const own = this.handles.get(vertex);
    return { alpha: own?.alpha ?? (alpha === 'auto' ? undefined : Number(alpha)), beta: own?.beta ?? Number(beta) };
  }

  cornersOf(face: number): number[] {
    return Array.from({ length: sidesOf(this.topology, face) }, (_, k) => this.topology.faceOffsets[face] + k);
  }

  sidesOfFace(face: number): SideRows[] {
    return this.cornersOf(face).map((corner) => {
      const shape = sideShapeAt(this.topology, this.fans, corner);
      const key = `${shape.sides} ${shape.angles.map((angle) => Math.round((2 * Math.PI) / angle)).join()}`;
      let rows = this.knownSides.get(key);
      if (!rows) this.knownSides.set(key, (rows = sideRows(shape)));
      return rows;
    });
  }

  formOfFace(face: number): PatchForm {
    const { isHollow } = this;
    return formOf(sidesOf(this.topology, face), this.depthOf(face, !isHollow), isHollow);
  }

  /** Loop 1992, table 6.1. Its first two rows are the very patch of depth 7; the others have another inside. */
  depthOf(face: number, mayBeRegular = true): number {
    const fans = this.cornersOf(face).map((corner) => this.fans[corner]);
    const isPlain = mayBeRegular && (this.keys.size === 0 || !fans.some((fan) => this.hasKeys(fan)));
    if (isPlain && fans.every((fan) => isAmongQuads(this.topology, fan))) return BICUBIC_DEPTH;
    if (isPlain && fans.every((fan) => this.isAmongTriangles(fan))) return QUARTIC_DEPTH;
    if (this.options.depth !== 'lowest' || fans.some(({ angle }) => angle !== fans[0].angle)) return FULL_DEPTH;
    return fans.length === 6 && fans[0].angle === (2 * Math.PI) / 3 ? 5 : 6;
  }

  recipeOf(face: number): Recipe {
    let recipe = this.recipes.get(face);
    if (!recipe) {
      if (this.recipes.size >= MOST_RECIPES) this.recipes.clear();
      this.recipes.set(face, (recipe = this.writeRecipe(face)));
    }
    return recipe;
  }

  allCorners(task: Task): AllCorners {
    if (this.knownCorners) return this.knownCorners;
    const { faceCount, vertexCount } = this.topology;
    const stencils = new Stencils(vertexCount);
    const points = new CornerPoints(this, stencils, (vertex) => vertex);
    const faces = Array.from({ length: faceCount }, (_, face) => {
      if (face % 256 === 0) task.step('Joining patches', face / faceCount);
      return points.ofFace(face);
    });
    return (this.knownCorners = { stencils, faces });
  }

  private hasKeys({ corners }: Fan): boolean {
    return corners.some((corner) => this.keys.has(corner));
  }

  private isAmongTriangles({ kind, corners }: Fan): boolean {
    const { topology } = this;
    if (kind !== 'smooth' || corners.length !== 6) return false;
    const { alpha = 1 / 4, beta } = this.handleAt(topology.cornerVertex[corners[0]]);
    const isPlain = (corner: number): boolean =>
      sidesOf(topology, topology.cornerFace[corner]) === 3 && !this.isCut(corner);
    return alpha === 1 / 4 && beta === 1 && corners.every(isPlain);
  }

  private writeRecipe(face: number): Recipe {
    const { cornerFace, cornerVertex } = this.topology;
    const inputs = new Map<number, number>();
    const use = (vertex: number | undefined): void => {
      if (vertex !== undefined && !inputs.has(vertex)) inputs.set(vertex, inputs.size);
    };
    for (const corner of this.cornersOf(face)) {
      for (const member of this.fans[corner].corners) {
        for (const other of this.cornersOf(cornerFace[member])) use(cornerVertex[other]);
        use(this.keyAt(member));
      }
    }
    const stencils = new Stencils(inputs.size);
    const corners = new CornerPoints(this, stencils, (vertex) => inputs.get(vertex) as number).ofFace(face);
    const vertices = Int32Array.from(inputs.keys());
    return { vertices, stencils, corners, sides: this.sidesOfFace(face), form: this.formOfFace(face) };
  }
}

export const planOf: (cage: Cage) => PatchPlan = cachedByTopology((cage) => {
  const keys = new Map<number, number>();
  const handles = new Map<number, Pick<Handle, 'alpha' | 'beta'>>();
  for (const handle of cage.handles ?? []) {
    const [vertex] = handle.vertices;
    const earlier = handles.get(vertex);
    if (handle.kind === 'key') keys.set(cornerOfKey(topologyOf(cage), handle), vertex);
    else handles.set(vertex, { alpha: handle.alpha ?? earlier?.alpha, beta: handle.beta ?? earlier?.beta });
  }
  // Only the sharp features of the level count. Those of a dual scheme pin every non-manifold vertex.
  return new PatchPlan(createBaseLevel(cage, DOO_SABIN), optionsOf(cage), keys, handles);
});
