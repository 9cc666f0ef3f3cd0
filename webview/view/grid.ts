import { type Box3, Color, Matrix4, Mesh, PlaneGeometry, ShaderMaterial, Vector2, Vector3 } from 'three';
import type { UpAxis } from '../../src/scene/scene';
import { themeColour } from '../styles';

/** A floor under the model with lines at round coordinates and a soft shadow. It is not seen from below. */
export class Grid extends Mesh<PlaneGeometry, ShaderMaterial> {
  constructor() {
    const material = new ShaderMaterial({
      transparent: true,
      depthWrite: false,
      uniforms: {
        colour: { value: new Color() },
        cells: { value: 1 },
        shift: { value: new Vector2() },
        footprint: { value: new Vector2() },
      },
      vertexShader: /* glsl */ `
        varying vec2 at;
        void main() {
          at = position.xy;
          gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
        }`,
      fragmentShader: /* glsl */ `
        uniform vec3 colour;
        uniform float cells;
        uniform vec2 shift;
        uniform vec2 footprint;
        varying vec2 at;
        float onLine(vec2 cell) {
          vec2 pixels = abs(fract(cell - 0.5) - 0.5) / fwidth(cell);
          return (1.0 - min(min(pixels.x, pixels.y), 1.0)) * (1.0 - smoothstep(0.1, 0.4, length(fwidth(cell))));
        }
        void main() {
          vec2 cell = at * cells + shift;
          float lines = max(0.13 * onLine(cell), 0.3 * onLine(cell / 5.0)) * (1.0 - smoothstep(0.25, 1.0, length(at)));
          float shadow = 0.22 * (1.0 - smoothstep(0.3, 1.45, length(at / footprint)));
          float cover = lines + shadow * (1.0 - lines);
          gl_FragColor = vec4(colour * lines / max(cover, 1e-4), cover);
        }`,
    });
    super(new PlaneGeometry(2, 2), material);
    this.renderOrder = -1;
  }

  followTheme(): void {
    this.material.uniforms.colour.value = themeColour('grid');
  }

  placeUnder(model: Box3, upAxis: UpAxis): void {
    this.rotation.x = upAxis === 'y' ? -Math.PI / 2 : 0;
    // The model's box, turned so that Z is up.
    const box = model.clone().applyMatrix4(new Matrix4().makeRotationX(-this.rotation.x));
    const size = box.getSize(new Vector3());
    const radius = 1.05 * size.length() || 1;
    const power = 10 ** Math.floor(Math.log10(radius / 6));
    const step = radius / power > 30 ? 2 * power : power;
    box.getCenter(this.position).setZ(box.min.z - radius / 500);
    this.scale.setScalar(radius);
    const { cells, shift, footprint } = this.material.uniforms;
    cells.value = radius / step;
    shift.value.set((this.position.x / step) % 5, (this.position.y / step) % 5);
    footprint.value
      .set(size.x, size.y)
      .divideScalar(2 * radius)
      .addScalar(0.02);
    this.position.applyEuler(this.rotation);
  }
}
