import type { Vector3 } from 'three';
import type { ShapeFacts } from '../../src/scene/scene';
import { element, figure } from '../dom';
import { onSettingsChange } from '../host';
import { strip } from './widgets';

/** The ruler's reading, and the area and volume of each visible shape. */
export class MeasureStrip {
  private readonly distance = element('div', 'distance');
  private readonly sizes = element('div', 'sizes');
  readonly root = strip('Measurements', this.distance, this.sizes);

  constructor() {
    this.distance.setAttribute('role', 'status');
    this.showPoints([]);
    onSettingsChange(({ measuring }) => (this.root.hidden = !measuring));
  }

  showPoints([from, to]: readonly Vector3[]): void {
    if (from && to) {
      const length = from.distanceTo(to);
      const steps = to.clone().sub(from).toArray();
      const parts = steps.map((step, axis) => entry(`Δ${'xyz'[axis]}`, figure(step, 4, length / 1e4)));
      this.distance.replaceChildren(entry('Distance', figure(length)), ...parts);
    } else if (from) {
      const place = from.toArray().map((x) => figure(x, 4, from.length() / 1e4));
      this.distance.replaceChildren(entry('From', `(${place.join(', ')})`), remark('Now the second point.'));
    } else {
      this.distance.replaceChildren(entry('Distance', ''), remark('Click two points, or aim and press Space.'));
    }
  }

  showShapes(shapes: readonly ShapeFacts[]): void {
    this.sizes.replaceChildren(
      ...shapes
        .filter(({ faceCount }) => faceCount > 0)
        .map(({ name, closed, measures, isRough }) => {
          const digits = isRough ? 5 : 6;
          const volume =
            measures && figure(Math.abs(measures.volume), digits) + (measures.volume < 0 ? ', inside out' : '');
          return element(
            'div',
            '',
            element('b', 'name', name),
            entry('Area', measures ? figure(measures.area, digits) : '…'),
            entry('Volume', closed ? (volume ?? '…') : 'none: not closed'),
          );
        }),
    );
  }
}

function entry(name: string, value: string): HTMLElement {
  return element('span', 'entry', remark(`${name} `), value);
}

function remark(text: string): HTMLElement {
  return element('span', 'remark', text);
}
