import { type Box3, Color, Mesh, NotEqualStencilFunc, Plane, PlaneGeometry, ShaderMaterial, Vector3 } from 'three';
import { BackSide, DecrementWrapStencilOp, FrontSide, IncrementWrapStencilOp, MeshBasicMaterial } from 'three';
import type { Section } from '../host';
import { themeColour } from '../styles';

/** What lies in the plane is kept, to this share of the model's size. */
const MARGIN = 2e-5;

/** Where the plane is along its axis: in the middle until the user moves it. */
export function offsetOf({ axis, offset }: Section, bounds: Box3): number {
  return offset ?? bounds.getCenter(new Vector3()).getComponent(axis);
}

/** Its normal points to the side that is kept. */
export function planeOf(section: Section, bounds: Box3): Plane | undefined {
  if (!section.on || bounds.isEmpty()) return undefined;
  const sign = section.flipped ? 1 : -1;
  const margin = MARGIN * bounds.min.distanceTo(bounds.max);
  return new Plane(new Vector3().setComponent(section.axis, sign), margin - sign * offsetOf(section, bounds));
}

/** Drawn over a closed surface that is cut, these leave a stencil value other than 0 where the plane is inside it. */
export function createWindingMaterials(clippingPlanes: Plane[]): MeshBasicMaterial[] {
  const unseen = { colorWrite: false, depthWrite: false, depthTest: false, stencilWrite: true, clippingPlanes };
  return [
    new MeshBasicMaterial({ ...unseen, side: BackSide, stencilZPass: IncrementWrapStencilOp }),
    new MeshBasicMaterial({ ...unseen, side: FrontSide, stencilZPass: DecrementWrapStencilOp }),
  ];
}

/** The hatched face of the cut through closed shapes. It is drawn after the winding materials. */
export class Cap extends Mesh<PlaneGeometry, ShaderMaterial> {
  constructor() {
    const material = new ShaderMaterial({
      stencilWrite: true,
      stencilFunc: NotEqualStencilFunc,
      uniforms: { fill: { value: new Color() }, hatch: { value: new Color() }, pixelRatio: { value: 1 } },
      vertexShader: /* glsl */ `
        void main() {
          gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
        }`,
      fragmentShader: /* glsl */ `
        uniform vec3 fill, hatch;
        uniform float pixelRatio;
        void main() {
          float across = abs(mod((gl_FragCoord.x - gl_FragCoord.y) / pixelRatio, 8.0) - 4.0);
          gl_FragColor = vec4(mix(hatch, fill, clamp(0.35 + 0.5 * across, 0.0, 1.0)), 1.0);
        }`,
    });
    super(new PlaneGeometry(), material);
    this.renderOrder = 1;
  }

  followTheme(): void {
    this.material.uniforms.fill.value = themeColour('cap');
    this.material.uniforms.hatch.value = themeColour('cut');
  }

  place(plane: Plane | undefined, bounds: Box3): void {
    this.visible = plane !== undefined;
    if (!plane) return;
    plane.projectPoint(bounds.getCenter(new Vector3()), this.position);
    this.quaternion.setFromUnitVectors(new Vector3(0, 0, 1), plane.normal.clone().negate());
    this.scale.setScalar(bounds.min.distanceTo(bounds.max));
    this.material.uniforms.pixelRatio.value = devicePixelRatio;
  }
}
