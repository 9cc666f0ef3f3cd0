import { type Camera, Vector3 } from 'three';
import { svgElement } from '../dom';

const AXES = ['x', 'y', 'z'];

/** The little tripod that shows which way the model is turned. */
export class Axes {
  readonly root = svgElement('svg', { class: 'axes', viewBox: '-36 -36 72 72', 'aria-hidden': 'true' });

  update(camera: Camera): void {
    const toView = camera.quaternion.clone().invert();
    const arms = AXES.map((name, axis) => ({ name, end: new Vector3().setComponent(axis, 1).applyQuaternion(toView) }));
    arms.sort((a, b) => a.end.z - b.end.z);
    this.root.replaceChildren(
      // An axis that points at the eye would only smudge the others.
      ...arms
        .filter(({ end }) => Math.abs(end.z) < 0.999)
        .map(({ name, end: { x, y } }) =>
          svgElement(
            'g',
            { class: name },
            svgElement('line', { x2: 20 * x, y2: -20 * y }),
            svgElement('text', { x: 28 * x, y: -28 * y }, name.toUpperCase()),
          ),
        ),
    );
  }
}
