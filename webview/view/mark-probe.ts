import { type Camera, DoubleSide, MeshBasicMaterial, type Scene, ShaderMaterial } from 'three';
import { type WebGLRenderer, WebGLRenderTarget } from 'three';
import type { Materials } from './materials';
import type { Cap } from './section';
import type { ShapeView } from './shape-view';

/** The camera layer of what the probe draws. */
const PROBED = 1;

export interface SeenMark {
  readonly shape: ShapeView;
  readonly mark: number;
}

/**
 * Finds the marks that no surface hides. It draws the surfaces into the depth buffer alone, then each mark as one
 * pixel whose colour is its number, and reads back which numbers are there.
 */
export class MarkProbe {
  private readonly target = new WebGLRenderTarget(1, 1, { stencilBuffer: true });
  private readonly occluder = new MeshBasicMaterial({ colorWrite: false, side: DoubleSide });
  private readonly numbered = new ShaderMaterial({
    clipping: true,
    depthWrite: false,
    transparent: true,
    uniforms: { first: { value: 0 } },
    vertexShader: /* glsl */ `
      #include <clipping_planes_pars_vertex>
      uniform int first;
      flat varying vec3 colour;
      void main() {
        int number = first + gl_VertexID + 1;
        colour = vec3(number & 255, (number >> 8) & 255, number >> 16) / 255.0;
        gl_PointSize = 1.0;
        vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
        #include <clipping_planes_vertex>
        gl_Position = projectionMatrix * mvPosition;
      }`,
    fragmentShader: /* glsl */ `
      #include <clipping_planes_pars_fragment>
      flat varying vec3 colour;
      void main() {
        #include <clipping_planes_fragment>
        gl_FragColor = vec4(colour, 1.0);
      }`,
  });

  constructor(
    private readonly renderer: WebGLRenderer,
    { planes }: Materials,
    private readonly cap: Cap,
  ) {
    this.occluder.clippingPlanes = planes.surfaces;
    this.numbered.clippingPlanes = planes.lines;
    cap.layers.enable(PROBED);
  }

  async find(scene: Scene, camera: Camera, shapes: readonly ShapeView[]): Promise<SeenMark[]> {
    const { clientWidth: width, clientHeight: height } = this.renderer.domElement;
    const candidates = shapes.map((shape) => ({ shape, points: shape.markPoints }));
    if (width * height === 0 || candidates.every(({ points }) => points.length === 0)) return [];
    this.target.setSize(width, height);
    this.draw(scene, camera, shapes);
    const pixels = new Uint8Array(4 * width * height);
    await this.renderer.readRenderTargetPixelsAsync(this.target, 0, 0, width, height, pixels);

    const numbers = new Set<number>();
    for (let i = 0; i < pixels.length; i += 4) {
      if (pixels[i + 3] !== 0) numbers.add((pixels[i] | (pixels[i + 1] << 8) | (pixels[i + 2] << 16)) - 1);
    }
    let number = 0;
    return candidates.flatMap(({ shape, points }) => {
      // The marks of one vertex share a pixel, which the last of them takes.
      const placeOf = (mark: number): string => `${points[3 * mark]} ${points[3 * mark + 1]} ${points[3 * mark + 2]}`;
      const marks = Array.from({ length: points.length / 3 }, (_, mark) => mark);
      const places = new Set(marks.filter(() => numbers.has(number++)).map(placeOf));
      return marks.filter((mark) => places.has(placeOf(mark))).map((mark) => ({ shape, mark }));
    });
  }

  private draw(scene: Scene, camera: Camera, shapes: readonly ShapeView[]): void {
    const usual = shapes.map(({ surface, marks }) => [surface.material, marks.material]);
    for (const shape of shapes) shape.lowerMarks();
    let count = 0;
    for (const { surface, winding, marks, markPoints } of shapes) {
      const first = count;
      count += markPoints.length / 3;
      surface.material = this.occluder;
      marks.material = this.numbered;
      marks.onBeforeRender = () => {
        this.numbered.uniforms.first.value = first;
        this.numbered.uniformsNeedUpdate = true;
      };
      for (const part of [surface, marks, ...winding]) part.layers.enable(PROBED);
    }
    this.cap.material.colorWrite = false;
    camera.layers.set(PROBED);
    this.renderer.setRenderTarget(this.target);
    this.renderer.render(scene, camera);
    this.renderer.setRenderTarget(null);
    camera.layers.set(0);
    this.cap.material.colorWrite = true;
    shapes.forEach(({ surface, marks }, index) => ([surface.material, marks.material] = usual[index]));
  }
}
