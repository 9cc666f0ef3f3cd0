import { Color, GreaterDepth, LinearSRGBColorSpace, LineBasicMaterial, type Matrix4, type Plane } from 'three';
import { PointsMaterial, ShaderMaterial, Vector3 } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { type FieldScale, LINE_KINDS, type LineKind, MARK_KINDS } from '../../src/scene/scene';
import type { Settings } from '../host';
import { RAMP } from '../ramp';
import { isShown, LINE_STYLES, MARKER_STYLES, themeColour } from '../styles';
import { createWindingMaterials } from './section';
import { createSurfaceMaterial, type Finish } from './surface-material';

/** Maps of space that bring lines and marks towards the eye, so that the surface under them does not cut them. */
export type Lifts = Readonly<Record<'wires' | 'lines' | 'marks', Matrix4>>;

function createMarkerMaterial(clippingPlanes: Plane[]): ShaderMaterial {
  return new ShaderMaterial({
    clipping: true,
    clippingPlanes,
    transparent: true,
    depthWrite: false,
    defines: { KINDS: MARK_KINDS.length },
    uniforms: {
      styles: { value: MARK_KINDS.map(() => new Vector3()) },
      colours: { value: MARK_KINDS.map(() => new Color()) },
      outline: { value: new Color() },
      focalLength: { value: 1 },
      pixelsPerUnit: { value: 1 },
      pixelRatio: { value: 1 },
    },
    vertexShader: /* glsl */ `
      #include <clipping_planes_pars_vertex>
      uniform vec3 styles[KINDS];
      uniform vec3 colours[KINDS];
      uniform float focalLength;
      uniform float pixelsPerUnit;
      uniform float pixelRatio;
      attribute float kind;
      attribute float spacing;
      flat varying vec3 style;
      flat varying vec3 colour;
      void main() {
        vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
        #include <clipping_planes_vertex>
        style = styles[int(kind)];
        colour = colours[int(kind)];
        float room = spacing * (isOrthographic ? pixelsPerUnit : focalLength / -mvPosition.z);
        style.z *= clamp(room / 45.0, 0.42, 1.0);
        gl_PointSize = 2.0 * (style.z + 1.0) * pixelRatio;
        gl_Position = style.z > 0.0 ? projectionMatrix * mvPosition : vec4(2.0, 2.0, 2.0, 1.0);
      }`,
    fragmentShader: /* glsl */ `
      #include <clipping_planes_pars_fragment>
      uniform vec3 outline;
      uniform float pixelRatio;
      flat varying vec3 style;
      flat varying vec3 colour;
      const float TURN = 6.2831853;
      void main() {
        #include <clipping_planes_fragment>
        float sector = TURN / style.x, radius = style.z;
        vec2 at = (2.0 * gl_PointCoord - 1.0) * (radius + 1.0);
        float fromSide = mod(atan(at.x, 1e-6 - at.y) - style.y * TURN, sector) - 0.5 * sector;
        float depth = radius * cos(0.5 * sector) - length(at) * cos(fromSide);
        float rim = clamp(0.14 * radius, 0.55, 1.1);
        vec3 painted = mix(outline, colour, clamp((depth - rim) * pixelRatio + 0.5, 0.0, 1.0));
        gl_FragColor = vec4(painted, clamp(depth * pixelRatio + 0.5, 0.0, 1.0));
      }`,
  });
}

function roundDots(material: PointsMaterial): PointsMaterial {
  material.onBeforeCompile = (shader): void => {
    const fade = 'diffuseColor.a *= 1.0 - smoothstep(0.4, 0.52, length(gl_PointCoord - 0.5));';
    shader.fragmentShader = shader.fragmentShader.replace('#include <alphatest_fragment>', fade);
  };
  return material;
}

/** The materials that all shapes share, kept in step with the theme and the layers. */
export class Materials {
  /** The section plane or nothing, for the surfaces and for each thing that is lifted off them. */
  readonly planes: Readonly<Record<keyof Lifts | 'surfaces', Plane[]>> = {
    surfaces: [],
    wires: [],
    lines: [],
    marks: [],
  };
  private readonly overSurface = { transparent: true, depthWrite: false, clippingPlanes: this.planes.lines };
  readonly winding = createWindingMaterials(this.planes.surfaces);
  readonly markers = createMarkerMaterial(this.planes.marks);
  readonly wires = new LineBasicMaterial({ ...this.overSurface, clippingPlanes: this.planes.wires });
  readonly borders = new LineBasicMaterial({ ...this.overSurface, clippingPlanes: this.planes.wires });
  readonly cageEdges = new LineBasicMaterial(this.overSurface);
  readonly buriedEdges = new LineBasicMaterial({ ...this.overSurface, depthFunc: GreaterDepth });
  readonly cagePoints = new PointsMaterial({ ...this.overSurface, sizeAttenuation: false });
  readonly cloud = new PointsMaterial({ clippingPlanes: this.planes.lines, sizeAttenuation: false });
  readonly curves = new LineMaterial({ ...this.overSurface, linewidth: LINE_STYLES.curve.width, vertexColors: true });
  readonly curveEdging = new LineMaterial({ ...this.overSurface, linewidth: LINE_STYLES.curve.width + 2.5 });
  readonly junctions = new PointsMaterial({ ...this.overSurface, size: 9, sizeAttenuation: false });
  /** The rim and the middle of a point that can be dragged. */
  readonly curvePoints = [9, 6.5].map((size) =>
    roundDots(new PointsMaterial({ ...this.overSurface, size, sizeAttenuation: false })),
  );
  /** Of smooth and of sharp curves. */
  curveColours: readonly Color[] = [];
  readonly lines = Object.fromEntries(
    LINE_KINDS.map((kind) => {
      const { width, dashes } = LINE_STYLES[kind];
      const dashing = dashes && { dashed: true, dashSize: dashes[0], gapSize: dashes[1] };
      return [kind, new LineMaterial({ ...this.overSurface, linewidth: width, ...dashing })];
    }),
  ) as Record<LineKind, LineMaterial>;
  private readonly surfaces = new Map<string, { readonly colour: string; readonly material: ShaderMaterial }>();
  private readonly shared = {
    inside: { value: new Color() },
    cut: { value: new Color() },
    ramp: { value: RAMP.map((colour) => new Color().setStyle(colour, LinearSRGBColorSpace)) },
    stripeAxis: { value: new Vector3() },
    stripes: { value: 1 },
    checks: { value: 1 },
    limit: { value: 1 },
    relief: { value: 0 },
    pixelRatio: { value: 1 },
  };

  /** @param colour the name of one of the theme's */
  surface(finish: Finish, colour: string): ShaderMaterial {
    const key = `${finish} ${colour}`;
    if (!this.surfaces.has(key)) {
      const material = createSurfaceMaterial(finish, this.shared, this.planes.surfaces);
      material.uniforms.outside.value = themeColour(colour);
      this.surfaces.set(key, { colour, material });
    }
    return this.surfaces.get(key)!.material;
  }

  followTheme(): void {
    for (const { colour, material } of this.surfaces.values()) material.uniforms.outside.value = themeColour(colour);
    this.shared.inside.value = themeColour('inside');
    this.shared.cut.value = themeColour('cut');
    this.markers.uniforms.colours.value = MARK_KINDS.map(themeColour);
    this.markers.uniforms.outline.value = themeColour('outline');
    this.cageEdges.color = this.buriedEdges.color = this.cagePoints.color = themeColour('cage');
    this.curveColours = ['curve', 'sharp'].map(themeColour);
    this.curveEdging.color = themeColour('outline');
    this.junctions.color = themeColour('junction');
    this.curvePoints[0].color = themeColour('outline');
    this.curvePoints[1].color = themeColour('curvePoint');
    this.cloud.color = themeColour('cage');
    for (const kind of LINE_KINDS) this.lines[kind].color = themeColour(kind);
  }

  /** Each lifted thing is cut by a plane that is lifted with it, and so where it would be without the lift. */
  cutWith(plane: Plane | undefined, lifts: Lifts): void {
    for (const [name, planes] of Object.entries(this.planes)) {
      planes.length = 0;
      if (plane) planes.push(name === 'surfaces' ? plane : plane.clone().applyMatrix4(lifts[name as keyof Lifts]));
    }
  }

  followSettings({ layers, stripes, uprightStripes, checks }: Settings, scale: FieldScale | undefined): void {
    this.shared.stripes.value = stripes;
    this.shared.stripeAxis.value.set(Number(uprightStripes), Number(!uprightStripes), 0);
    this.shared.checks.value = checks;
    this.shared.limit.value = scale?.limit ?? 1;
    this.shared.relief.value = Number(scale?.signed === false);
    this.shared.pixelRatio.value = devicePixelRatio;
    // Without the surface, they lie on the background.
    this.wires.color = this.borders.color = themeColour(layers.surface ? 'wire' : 'grid');
    this.markers.uniforms.styles.value = MARK_KINDS.map((kind) => {
      const style = MARKER_STYLES[kind];
      return style && isShown(kind, layers) ? new Vector3(style.sides, style.turn, style.radius) : new Vector3(3, 0, 0);
    });
  }

  followCloudSpacing(pixels: number): void {
    this.cloud.size = Math.min(4, 1 + pixels / 6);
  }

  /**
   * Thins lines and dots out as the cage gets dense on the screen.
   * @param focalLength pixels that a unit covers at distance 1
   * @param pixelsPerUnit the same at the distance of the model
   * @param wiresPerEdge about how many polygons lie along an edge of the cage
   */
  followZoom(focalLength: number, pixelsPerUnit: number, meanEdgeLength: number, wiresPerEdge: number): void {
    const room = Math.min(1, (meanEdgeLength * pixelsPerUnit) / 70);
    this.markers.uniforms.focalLength.value = focalLength;
    this.markers.uniforms.pixelsPerUnit.value = pixelsPerUnit;
    this.wires.opacity =
      Math.min(0.4, 0.1 + (0.03 * meanEdgeLength * pixelsPerUnit) / wiresPerEdge) * Math.sqrt(devicePixelRatio);
    this.borders.opacity = Math.min(1, (0.45 + room) * Math.sqrt(devicePixelRatio));
    this.markers.uniforms.pixelRatio.value = devicePixelRatio;
    // Edges only a few pixels apart would paint the surface over.
    const strength = Math.min(0.32 + 0.5 * room, 4 * room);
    this.cageEdges.opacity = Math.min(1, strength * Math.sqrt(devicePixelRatio));
    // What the surface hides of the cage shows faintly, where it is sparse enough to be read.
    this.buriedEdges.opacity = 0.24 * Math.sqrt(devicePixelRatio);
    this.buriedEdges.visible = room === 1;
    this.cagePoints.size = 4.5 * room;
    this.cagePoints.visible = room > 0.4;
    for (const kind of LINE_KINDS) {
      this.lines[kind].linewidth = LINE_STYLES[kind].width * (0.55 + 0.45 * room);
      // In powers of two, so that dashes do not crawl along their lines during a zoom.
      this.lines[kind].dashScale = 2 ** Math.round(Math.log2(pixelsPerUnit));
    }
  }
}
