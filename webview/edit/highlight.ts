import { BufferAttribute, BufferGeometry, DoubleSide, Mesh, MeshBasicMaterial, type Vector2 } from 'three';
import type { SelectionFacts } from '../../src/language/editing/selection';
import { svgElement } from '../dom';
import { settings } from '../host';
import { themeColour } from '../styles';
import type { Viewport } from '../viewport';

/** More rings or lines than this would make every frame slow. Those drawn are then an even sample. */
const MAX_DRAWN = 4000;

/** Draws the selection: rings and outlined lines over everything, and a tint on the surface of its faces. */
export class Highlight {
  private readonly casing = svgElement('path', { class: 'casing' });
  private readonly lines = svgElement('path', { class: 'lines' });
  private readonly rings = svgElement('path', { class: 'rings' });
  readonly root = svgElement('g', { class: 'highlight' }, this.casing, this.lines, this.rings);
  private readonly tint = new Mesh(
    new BufferGeometry(),
    new MeshBasicMaterial({
      side: DoubleSide,
      transparent: true,
      opacity: 0.42,
      depthWrite: false,
      polygonOffset: true,
      polygonOffsetFactor: -1,
      polygonOffsetUnits: -2,
    }),
  );

  constructor(private readonly viewport: Viewport) {
    this.tint.frustumCulled = false;
    viewport.overlay.add(this.tint);
  }

  /** To be called when the selection or the surface has changed. */
  cover(selection: SelectionFacts | undefined): void {
    const shape = selection?.kind === 'faces' ? this.viewport.shapes.get(selection.shape) : undefined;
    this.tint.geometry.dispose();
    this.tint.geometry = new BufferGeometry();
    if (!selection || !shape) return;
    const { faceTriangles, indices, positions } = shape.buffers;
    const faces = selection.items
      .filter(([face]) => face + 1 < faceTriangles.length)
      .map(([face]) => indices.subarray(3 * faceTriangles[face], 3 * faceTriangles[face + 1]));
    const corners = new Float32Array(3 * faces.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const face of faces) {
      for (const vertex of face) for (let axis = 0; axis < 3; axis++) corners[at++] = positions[3 * vertex + axis];
    }
    this.tint.geometry.setAttribute('position', new BufferAttribute(corners, 3));
    this.tint.position.set(...shape.facts.origin);
  }

  /** @param places where each of the selection's vertices is on the screen */
  draw(selection: SelectionFacts | undefined, places: readonly (Vector2 | undefined)[]): void {
    this.tint.visible = this.tint.geometry.hasAttribute('position') && settings().layers.surface;
    if (this.tint.visible) this.tint.material.color = themeColour('selection');
    const radius = places.length > 200 ? 2.5 : 5;
    const ring = (place: Vector2 | undefined): string =>
      place ? `M${textOf(place)}m${-radius} 0a1 1 0 0 0 ${2 * radius} 0a1 1 0 0 0 ${-2 * radius} 0` : '';
    const line = ([a, b]: readonly number[]): string =>
      places[a] && places[b] ? `M${textOf(places[a])}L${textOf(places[b])}` : '';
    const lines = sampleOf(selection?.lines ?? []).map(line);
    for (const path of [this.casing, this.lines]) path.setAttribute('d', lines.join(''));
    this.rings.setAttribute('d', selection?.kind === 'vertices' ? sampleOf(places).map(ring).join('') : '');
    this.root.dataset.of = selection?.kind ?? '';
  }
}

function sampleOf<T>(all: readonly T[]): T[] {
  const stride = Math.ceil(all.length / MAX_DRAWN);
  return all.filter((_, index) => index % stride === 0);
}

function textOf({ x, y }: Vector2): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}
