import { Color, DoubleSide, type IUniform, type Plane, ShaderMaterial } from 'three';
import { CONTOURS, DOT_SPACING, DOTTED_BELOW, RAMP } from '../ramp';

export type Finish = 'clay' | 'zebra' | 'field' | 'checker';

/** Clay under studio lights that move with the camera. The broad highlights show how fair a surface is. */
const CLAY = /* glsl */ `
  const vec3 KEY = normalize(vec3(-0.6, 0.45, 0.66));
  const vec3 FILL = normalize(vec3(0.85, -0.25, 0.4));
  const vec3 RIM = normalize(vec3(0.7, 0.45, -0.55));
  vec3 lit(vec3 colour, vec3 n, vec3 eye) {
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
    return pow(pow(colour, vec3(2.2)) * light + gloss, vec3(1.0 / 2.2));
  }`;

/** A wave that is 1 and -1 for a unit each, averaged over the pixel: the slope of its integral, a triangle wave. */
const SQUARE_WAVE = /* glsl */ `
  float squareWave(float x) {
    float width = max(fwidth(x), 1e-3);
    return 2.0 * (abs(fract(0.5 * x - 0.25 * width) - 0.5) - abs(fract(0.5 * x + 0.25 * width) - 0.5)) / width;
  }`;

/** For each finish, the body of `vec3 paint(vec3 n, vec3 eye)`. */
const PAINTS: Record<Finish, string> = {
  clay: /* glsl */ `return lit(gl_FrontFacing ? outside : inside, n, eye);`,
  // The mirror image of rings of light round an axis of the view.
  zebra: /* glsl */ `
    float latitude = acos(clamp(dot(reflect(-eye, n), stripeAxis), -1.0, 1.0)) / 3.14159265;
    float light = 0.5 + 0.5 * squareWave(2.0 * stripes * latitude + 0.5);
    return mix(vec3(0.03, 0.035, 0.045), vec3(0.97) * (0.76 + 0.24 * abs(dot(n, eye))), light);`,
  field: /* glsl */ `
    float value = carried.x / limit;
    float along = (0.5 + 0.5 * clamp(value, -1.0, 1.0)) * ${RAMP.length - 1}.0;
    int stop = min(int(along), ${RAMP.length - 2});
    vec3 colour = mix(ramp[stop], ramp[stop + 1], along - float(stop));

    float level = value * ${CONTOURS}.0, nearest = round(level), slope = max(fwidth(level), 1e-6);
    float contour = clamp(1.0 - abs(level - nearest) / (slope * pixelRatio), 0.0, 1.0);
    contour *= float(nearest != 0.0 && abs(nearest) <= ${CONTOURS}.0) * (1.0 - smoothstep(0.3, 0.8, slope));
    vec2 fromDot = mod(gl_FragCoord.xy / pixelRatio + 0.5, ${DOT_SPACING}.0) - 3.0;
    float dotted = float(value < ${DOTTED_BELOW}) * clamp(1.4 - length(fromDot), 0.0, 1.0);
    // A good fit is one colour all over, so only light can show its shape.
    float light = mix(0.7 + 0.3 * abs(dot(n, eye)), 0.68 + 0.22 * dot(n, KEY) + 0.13 * abs(dot(n, eye)), relief);
    return colour * (1.0 - mix(0.45, 0.2, relief) * max(contour, dotted)) * light;`,
  // Redder with u and greener with v, so that a turned or mirrored island shows.
  checker: /* glsl */ `
    float light = 0.5 + 0.5 * squareWave(checks * carried.x) * squareWave(checks * carried.y);
    vec3 tint = vec3(0.2 + 0.5 * clamp(carried, 0.0, 1.0), 0.52) * vec3(1.0, 0.8, 1.0);
    return lit(mix(tint, vec3(0.95), light), n, eye);`,
};

/** What each vertex brings to its finish. */
const CARRIED: Record<Finish, string> = { clay: 'vec2(0.0)', zebra: 'vec2(0.0)', field: 'vec2(field)', checker: 'uv' };

/** @param shared the uniforms that all surfaces have in common */
export function createSurfaceMaterial(
  finish: Finish,
  shared: Record<string, IUniform>,
  clippingPlanes: Plane[],
): ShaderMaterial {
  return new ShaderMaterial({
    side: DoubleSide,
    clipping: true,
    clippingPlanes,
    uniforms: { ...shared, outside: { value: new Color() } },
    vertexShader: /* glsl */ `
      #include <clipping_planes_pars_vertex>
      attribute float field;
      varying vec3 surfaceNormal;
      varying vec3 toEye;
      varying vec2 carried;
      void main() {
        vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
        #include <clipping_planes_vertex>
        surfaceNormal = normalMatrix * normal;
        toEye = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-mvPosition.xyz);
        carried = ${CARRIED[finish]};
        gl_Position = projectionMatrix * mvPosition;
      }`,
    fragmentShader: /* glsl */ `
      #include <clipping_planes_pars_fragment>
      uniform vec3 outside, inside, cut, stripeAxis, ramp[${RAMP.length}];
      uniform float stripes, checks, limit, relief, pixelRatio;
      varying vec3 surfaceNormal;
      varying vec3 toEye;
      varying vec2 carried;
      ${CLAY}
      ${SQUARE_WAVE}
      vec3 paint(vec3 n, vec3 eye) {
        ${PAINTS[finish]}
      }
      void main() {
        vec3 colour = paint(normalize(gl_FrontFacing ? surfaceNormal : -surfaceNormal), normalize(toEye));
        #if NUM_CLIPPING_PLANES > 0
          float kept = clippingPlanes[0].w - dot(vClipPosition, clippingPlanes[0].xyz);
          float pixels = kept / max(fwidth(kept) * pixelRatio, 1e-30);
          if (kept < 0.0) discard;
          colour = mix(cut, colour, clamp(pixels - 1.5, 0.0, 1.0));
        #endif
        gl_FragColor = vec4(colour, 1.0);
      }`,
  });
}
