import { Color, DoubleSide, GreaterDepth, LineBasicMaterial, PointsMaterial, ShaderMaterial, Vector3 } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LINE_KINDS, type LineKind, MARK_KINDS } from '../../src/scene/scene';
import type { Layers } from '../host';
import { isShown, LINE_STYLES, MARKER_STYLES, themeColour } from '../styles';

const SURFACE_COLOURS = 4;

/** Clay under studio lights that move with the camera. The broad highlights show how fair a surface is. */
export function createSurfaceMaterial(): ShaderMaterial {
  return new ShaderMaterial({
    side: DoubleSide,
    uniforms: { outside: { value: new Color() }, inside: { value: new Color() } },
    vertexShader: /* glsl */ `
      varying vec3 surfaceNormal;
      varying vec3 toEye;
      void main() {
        vec4 inView = modelViewMatrix * vec4(position, 1.0);
        surfaceNormal = normalMatrix * normal;
        toEye = normalize(-inView.xyz);
        gl_Position = projectionMatrix * inView;
      }`,
    fragmentShader: /* glsl */ `
      uniform vec3 outside;
      uniform vec3 inside;
      varying vec3 surfaceNormal;
      varying vec3 toEye;
      const vec3 KEY = normalize(vec3(-0.6, 0.45, 0.66));
      const vec3 FILL = normalize(vec3(0.85, -0.25, 0.4));
      const vec3 RIM = normalize(vec3(0.7, 0.45, -0.55));
      void main() {
        vec3 n = normalize(gl_FrontFacing ? surfaceNormal : -surfaceNormal);
        vec3 eye = normalize(toEye);
        vec3 mirrored = reflect(-eye, n);
        float grazing = pow(1.0 - clamp(dot(n, eye), 0.0, 1.0), 3.0);
        float key = max((dot(n, KEY) + 0.2) / 1.2, 0.0);
        vec3 light = mix(vec3(0.10, 0.095, 0.095), vec3(0.19, 0.21, 0.25), 0.5 + 0.5 * n.y)
          + vec3(0.92, 0.87, 0.8) * key * key
          + vec3(0.2, 0.24, 0.31) * pow(max(dot(n, FILL), 0.0), 2.0);
        float towardsKey = max(dot(mirrored, KEY), 0.0);
        vec3 gloss = vec3(0.16 * smoothstep(0.93, 0.985, towardsKey) + 0.07 * pow(towardsKey, 6.0))
          + vec3(0.16, 0.19, 0.24) * smoothstep(0.75, 0.98, dot(mirrored, RIM)) * (0.3 + grazing)
          + vec3(0.05, 0.06, 0.075) * grazing;
        vec3 albedo = pow(gl_FrontFacing ? outside : inside, vec3(2.2));
        gl_FragColor = vec4(pow(albedo * light + gloss, vec3(1.0 / 2.2)), 1.0);
      }`,
  });
}

function createMarkerMaterial(): ShaderMaterial {
  return new ShaderMaterial({
    transparent: true,
    depthWrite: false,
    defines: { KINDS: MARK_KINDS.length },
    uniforms: {
      styles: { value: MARK_KINDS.map(() => new Vector3()) },
      colours: { value: MARK_KINDS.map(() => new Color()) },
      outline: { value: new Color() },
      focalLength: { value: 1 },
      pixelRatio: { value: 1 },
    },
    vertexShader: /* glsl */ `
      uniform vec3 styles[KINDS];
      uniform vec3 colours[KINDS];
      uniform float focalLength;
      uniform float pixelRatio;
      attribute float kind;
      attribute float spacing;
      flat varying vec3 style;
      flat varying vec3 colour;
      void main() {
        vec4 inView = modelViewMatrix * vec4(position, 1.0);
        style = styles[int(kind)];
        colour = colours[int(kind)];
        float room = spacing * focalLength / -inView.z;
        style.z *= clamp(room / 45.0, 0.42, 1.0);
        gl_PointSize = 2.0 * (style.z + 1.0) * pixelRatio;
        gl_Position = style.z > 0.0 ? projectionMatrix * inView : vec4(2.0, 2.0, 2.0, 1.0);
      }`,
    fragmentShader: /* glsl */ `
      uniform vec3 outline;
      uniform float pixelRatio;
      flat varying vec3 style;
      flat varying vec3 colour;
      const float TURN = 6.2831853;
      void main() {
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

/** The materials that all shapes share, kept in step with the theme and the layers. */
export class Materials {
  readonly surfaces = Array.from({ length: SURFACE_COLOURS }, createSurfaceMaterial);
  readonly markers = createMarkerMaterial();
  readonly cageEdges = new LineBasicMaterial({ transparent: true, depthWrite: false });
  readonly buriedEdges = new LineBasicMaterial({ transparent: true, depthWrite: false, depthFunc: GreaterDepth });
  readonly cagePoints = new PointsMaterial({ transparent: true, depthWrite: false, sizeAttenuation: false });
  readonly lines = Object.fromEntries(
    LINE_KINDS.map((kind) => {
      const { width, dashes } = LINE_STYLES[kind];
      const dashing = dashes && { dashed: true, dashSize: dashes[0], gapSize: dashes[1] };
      return [kind, new LineMaterial({ linewidth: width, transparent: true, depthWrite: false, ...dashing })];
    }),
  ) as Record<LineKind, LineMaterial>;

  followTheme(): void {
    this.surfaces.forEach(({ uniforms }, index) => {
      uniforms.outside.value = themeColour(`surface-${index}`);
      uniforms.inside.value = themeColour('inside');
    });
    this.markers.uniforms.colours.value = MARK_KINDS.map(themeColour);
    this.markers.uniforms.outline.value = themeColour('outline');
    this.cageEdges.color = this.buriedEdges.color = this.cagePoints.color = themeColour('cage');
    for (const kind of LINE_KINDS) this.lines[kind].color = themeColour(kind);
  }

  followLayers(layers: Layers): void {
    this.markers.uniforms.styles.value = MARK_KINDS.map((kind) => {
      const style = MARKER_STYLES[kind];
      return style && isShown(kind, layers) ? new Vector3(style.sides, style.turn, style.radius) : new Vector3(3, 0, 0);
    });
  }

  /**
   * Thins lines and dots out as the cage gets dense on the screen.
   * @param focalLength pixels that a unit covers at distance 1
   * @param pixelsPerUnit the same at the distance of the model
   */
  followZoom(focalLength: number, pixelsPerUnit: number, meanEdgeLength: number): void {
    const room = Math.min(1, (meanEdgeLength * pixelsPerUnit) / 70);
    this.markers.uniforms.focalLength.value = focalLength;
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
