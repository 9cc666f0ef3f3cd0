import {
  LINE_KINDS,
  type LineKind,
  MARK_KINDS,
  type MarkKind,
  type ShapeBuffers,
  type ShapeFacts,
} from '../../src/scene/scene';
import { element, svgElement } from '../dom';
import { changeSettings, type Layers, settings } from '../host';
import { type CurveKind, isShown, LINE_STYLES, MARKER_STYLES, type MarkerStyle, showsCurves } from '../styles';

type Kind = MarkKind | LineKind | CurveKind | 'junction' | 'curvePoint';

const TEXTS: Record<Kind, string> = {
  curve: 'Curve',
  sharpCurve: 'Sharp curve',
  junction: 'Junction',
  curvePoint: 'Point of a curve',
  lowValence: 'Valence below regular',
  highValence: 'Valence above regular',
  boundaryValence: 'Irregular on a boundary',
  corner: 'Corner',
  tip: 'Cone or cusp',
  sharp: 'Sharp crease',
  semiSharp: 'Semi-sharp crease',
  boundary: 'Boundary',
  nonManifold: 'Non-manifold edge',
};

/** Explains and counts the kinds of mark that the scene has. */
export class Legend {
  private readonly rows = element('ul', '');
  readonly root = element('details', 'legend', element('summary', '', 'Legend'), this.rows);

  constructor() {
    this.root.hidden = true;
    this.root.open = settings().legendOpen;
    this.root.addEventListener('toggle', () => changeSettings({ legendOpen: this.root.open }));
  }

  update(shapes: readonly { facts: ShapeFacts; buffers: ShapeBuffers }[], layers: Layers): void {
    const counts = new Map<Kind, number>();
    const count = (kind: Kind, more: number): unknown => counts.set(kind, (counts.get(kind) ?? 0) + more);
    for (const { facts, buffers } of shapes) {
      if (showsCurves(facts, layers)) {
        count('curve', facts.curveCounts?.smooth ?? 0);
        count('sharpCurve', facts.curveCounts?.sharp ?? 0);
        count('junction', buffers.junctionPoints.length / 3);
        count('curvePoint', buffers.curvePoints.length / 3);
      }
      for (const index of buffers.markKinds) if (MARKER_STYLES[MARK_KINDS[index]]) count(MARK_KINDS[index], 1);
      for (const kind of LINE_KINDS) count(kind, buffers[`${kind}Edges`].length / 6);
    }
    const kinds = (Object.keys(TEXTS) as Kind[]).filter((kind) => counts.get(kind) && isShown(kind, layers));
    const rows = kinds.map((kind) => {
      const total = element('span', 'count', counts.get(kind)!.toLocaleString('en-US'));
      const row = element('li', '', symbolOf(kind), element('span', '', TEXTS[kind]), total);
      row.dataset.kind = kind;
      return row;
    });
    if (layers.labels && kinds.some((kind) => kind === 'corner' || kind === 'sharp' || kind === 'semiSharp')) {
      rows.push(element('li', 'key', element('span', '', 's'), element('span', '', 'Sharpness')));
    }
    this.rows.replaceChildren(...rows);
    this.root.hidden = rows.length === 0;
  }
}

const DOTS: Partial<Record<Kind, MarkerStyle>> = {
  junction: { sides: 4, turn: 1 / 8, radius: 0 },
  curvePoint: { sides: 24, turn: 0, radius: 0 },
};

function symbolOf(kind: Kind): SVGElement {
  const marker = DOTS[kind] ?? MARKER_STYLES[kind as MarkKind];
  const figure = marker ? svgElement('polygon', { points: outlineOf(marker) }) : strokeOf(kind as LineKind);
  return svgElement('svg', { viewBox: '-11 -7 22 14', 'aria-hidden': 'true' }, figure);
}

function outlineOf({ sides, turn }: MarkerStyle): string {
  return Array.from({ length: sides }, (_, corner) => {
    const angle = 2 * Math.PI * (corner / sides + turn);
    return `${6.5 * Math.sin(angle)},${-6.5 * Math.cos(angle)}`;
  }).join(' ');
}

function strokeOf(kind: LineKind): SVGElement {
  const { width, dashes } = LINE_STYLES[kind];
  return svgElement('line', {
    x1: -11,
    x2: 11,
    'stroke-width': width,
    'stroke-dasharray': dashes?.join(' ') ?? 'none',
  });
}
