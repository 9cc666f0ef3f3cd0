import { type Cage, CAGE_DEFAULTS } from '../mesh/cage';
import { LIMITS } from '../mesh/limits';
import type { PointCloud } from '../mesh/point-cloud';
import { parseScheme } from '../mesh/scheme-options';
import { IntList } from '../numerics/grow';
import type { Points } from '../numerics/vector';
import { GroupCollector } from './groups';
import { counted } from './notice';
import { assertCount, type Place, type ReadContext, refuse, reportFaults } from './reader';
import { Welder } from './welder';

/** Gathers the faces of a polygon mesh. Such a mesh means its own faces, so it becomes a bilinear cage. */
export class MeshBuilder {
  /** The groups that the next faces join. */
  groups: readonly string[] = [];
  private readonly offsets = new IntList();
  private readonly vertices = new IntList();
  private readonly uvIndices = new IntList();
  private readonly uvs = new Welder();
  private readonly places = new IntList();
  private readonly members = new GroupCollector();
  private collapsed = 0;
  private firstCollapsed = 0;

  /** @param unit what the places given to `endFace` count */
  constructor(
    private readonly context: ReadContext,
    private readonly unit?: keyof Place,
  ) {
    this.offsets.push(0);
  }

  /** A corner that repeats the one before is dropped, since welding leaves many such. */
  addCorner(vertex: number, u?: number, v?: number): void {
    const { vertices, uvIndices } = this;
    if (vertices.length > this.faceStart && vertices.values[vertices.length - 1] === vertex) return;
    vertices.push(vertex);
    if (u === undefined || v === undefined) return;
    while (uvIndices.length < vertices.length - 1) uvIndices.push(this.uvs.add(0, 0, 0));
    uvIndices.push(this.uvs.add(u, v, 0));
  }

  endFace(place = 0): void {
    const { vertices, faceStart } = this;
    if (vertices.length > faceStart + 1 && vertices.values[vertices.length - 1] === vertices.values[faceStart])
      vertices.length--;
    const isCollapsed = vertices.length < faceStart + 3;
    if (isCollapsed) vertices.length = faceStart;
    this.uvIndices.length = Math.min(this.uvIndices.length, vertices.length);
    if (isCollapsed) {
      if (this.collapsed++ === 0) this.firstCollapsed = place;
      return;
    }
    for (const name of this.groups) this.members.add(name, this.places.length);
    this.offsets.push(vertices.length);
    this.places.push(place);
    if (this.places.length > LIMITS.faces) assertCount(this.places.length, 'faces', this.placeAt(place));
  }

  /** Without any face, the points are a cloud. */
  finish(positions: Points): Cage | PointCloud {
    const { context, uvIndices, vertices } = this;
    assertCount(positions.length / 3, 'vertices');
    if (this.collapsed > 0) {
      const message = `${counted(this.collapsed, 'face')} with fewer than three distinct vertices had to be left out.`;
      context.warn({ code: 'dropped', message, ...this.placeAt(this.firstCollapsed) });
    }
    if (positions.length === 0) refuse('no-faces', 'The file holds no faces and no points.');
    if (vertices.length === 0) return { kind: 'points', positions };

    while (uvIndices.length > 0 && uvIndices.length < vertices.length) uvIndices.push(this.uvs.add(0, 0, 0));
    const uvs = { coordinates: this.uvs.positions().filter((_, i) => i % 3 < 2), indices: uvIndices.view().slice() };
    const cage: Cage = {
      ...CAGE_DEFAULTS,
      ...parseScheme(context.scheme ?? 'bilinear'),
      positions,
      faceOffsets: this.offsets.view().slice(),
      faceVertices: vertices.view().slice(),
      groups: this.members.finish(),
      ...(uvIndices.length > 0 && { uvs }),
    };
    reportFaults(cage, context.warn, (element) =>
      element.kind === 'face' ? this.placeAt(this.places.values[element.index]) : {},
    );
    return cage;
  }

  private get faceStart(): number {
    return this.offsets.values[this.offsets.length - 1];
  }

  private placeAt(place: number): Place {
    return this.unit ? { [this.unit]: place } : {};
  }
}
