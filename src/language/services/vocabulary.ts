import { CAGE_SETTINGS } from '../../formats/cage-text';
import { SCHEME_CHOICES } from '../../operations/cages';
import type { Choice } from '../../operations/operation';
import type { SettingKeyword } from '../syntax';

// What the editor says about the words of the language. Operations describe themselves, in their table.

export interface Keyword {
  readonly form: string;
  readonly doc: string;
  /** What completion inserts after the keyword. Without it, a space, and then the choices are offered. */
  readonly snippet?: string;
}

export const KEYWORDS: Readonly<Record<string, Keyword | undefined>> = {
  param: {
    form: 'param NAME = NUMBER in MIN..MAX',
    doc: 'A number that can be set from outside. The range may be left out.',
    snippet: '${1:size} = ${2:1} in ${3:0}..${4:2}',
  },
  let: { form: 'let NAME = EXPRESSION', doc: 'Names any value.', snippet: '${1:name} = $0' },
  cage: {
    form: 'cage NAME { ... }',
    doc: 'A control cage. It stands for its limit surface.',
    snippet: '${1:name} {\n\t$0\n}',
  },
  show: { form: 'show SHAPE, ...', doc: 'What is previewed and built. Without it, the last shape.' },
  vertex: { form: 'vertex NAME POINT', doc: 'A control point.', snippet: '${1:name} (${2:0}, ${3:0}, ${4:0})' },
  uv: { form: 'uv NAME (U, V)', doc: 'A texture coordinate.', snippet: '${1:name} (${2:0}, ${3:0})' },
  face: { form: 'face A B C ... as GROUP', doc: 'A polygon, counter-clockwise from outside.' },
  crease: { form: 'crease A B ... sharpness S', doc: 'A chain of sharp edges; infinitely sharp without `sharpness`.' },
  corner: { form: 'corner A ... sharpness S', doc: 'Sharp vertices; infinitely sharp without `sharpness`.' },
  cone: { form: 'cone A ...', doc: 'Vertices where the surface comes to the tip of a cone. Needs `piecewise_loop`.' },
  cusp: { form: 'cusp A ...', doc: 'Vertices that the surface reaches as a needle. Needs `piecewise_loop`.' },
  key: {
    form: 'key K at A B C',
    doc: 'Makes the vertex K the key point of the face corner at B, between A and C. Needs `s_patch`.',
  },
  handle: {
    form: 'handle A alpha X beta Y',
    doc: 'Pulls the surface towards one vertex, or scales its tangents there. Needs `s_patch`.',
  },
  hole: { form: 'hole FACE ...', doc: 'Groups or face numbers that shape their neighbours but have no surface.' },
  as: { form: 'as GROUP ...', doc: 'Puts the face into each group named.' },
  sharpness: { form: 'sharpness S', doc: 'Sharp for `S` subdivision steps. 10 and above is infinite.' },
  scheme: {
    form: 'scheme NAME',
    doc: 'The rules that make the surface. Options follow in brackets: `loop(alpha: 0.5)`.',
  },
  boundary: { form: 'boundary MODE', doc: 'What the surface does at open edges.' },
  crease_method: { form: 'crease_method METHOD', doc: 'How sharpness falls from step to step.' },
  triangle_rule: { form: 'triangle_rule RULE', doc: 'The weights at triangles under `catmull_clark`.' },
  uv_interpolation: { form: 'uv_interpolation MODE', doc: 'Where UVs are interpolated linearly.' },
};

const SETTING_CHOICES: Partial<Record<SettingKeyword, Readonly<Record<string, string>>>> = {
  scheme: Object.fromEntries(SCHEME_CHOICES.map(({ name, description }) => [name, description])),
  boundary: {
    edge_and_corner: 'Open edges are sharp, and so is a vertex with one face.',
    edge_only: 'Open edges are sharp, and corners are rounded.',
    none: 'Faces at the boundary have no surface.',
  },
  crease_method: { uniform: 'Sharpness falls by 1 each step.', chaikin: 'Sharpness also blends along a chain.' },
  triangle_rule: { catmull_clark: 'The same weights as elsewhere.', smooth: 'Weights that are smoother at triangles.' },
  uv_interpolation: {
    none: 'Smooth wherever the mesh is.',
    corners_only: 'Linear at corners.',
    corners_plus1: 'Linear at corners, and where three or more UV regions meet.',
    corners_plus2: 'As `corners_plus1`, and also at darts and concave corners.',
    boundaries: 'Linear along all boundaries and seams.',
    all: 'Linear everywhere.',
  },
};

export function choicesFor(keyword: SettingKeyword): Choice[] {
  return CAGE_SETTINGS[keyword].choices.map((name) => ({ name, description: SETTING_CHOICES[keyword]?.[name] ?? '' }));
}

export const PROPERTIES: ReadonlyMap<string, string> = new Map([
  ['x', 'The first coordinate.'],
  ['y', 'The second coordinate.'],
  ['z', 'The third coordinate.'],
  ['index', 'The number of the vertex or face, from 0.'],
  ['center', 'The middle of the faces.'],
  ['normal', 'The direction in which the faces point, with length 1.'],
  ['vertices', 'The list of its vertices.'],
  ['faces', 'The list of its faces.'],
  ['points', 'The points of a cloud, or those that define a curve, as a list.'],
  ['start', 'The point where a curve starts.'],
  ['end', 'The point where a curve ends.'],
  ['at', 'The point of a curve at a parameter from 0 to 1, as in `keel.at(0.5)`.'],
  ['curves', 'The curves of a network, as a list.'],
  ['junctions', 'The points where the curves of a network meet, as a list.'],
]);

/** Each built-in as it is written, and what it gives. */
const BUILTINS: Readonly<Record<string, string>> = {
  pi: 'Half a turn, in radians.',
  tau: 'A full turn, in radians.',
  'sin(angle)': 'The sine of an angle in radians.',
  'cos(angle)': 'The cosine of an angle in radians.',
  'tan(angle)': 'The tangent of an angle in radians.',
  'asin(x)': 'The angle in radians whose sine is `x`.',
  'acos(x)': 'The angle in radians whose cosine is `x`.',
  'atan(x)': 'The angle in radians whose tangent is `x`.',
  'atan2(y, x)': 'The angle in radians from the x axis to (`x`, `y`).',
  'sinh(x)': 'The hyperbolic sine.',
  'cosh(x)': 'The hyperbolic cosine.',
  'tanh(x)': 'The hyperbolic tangent.',
  'radians(degrees)': 'The angle in radians.',
  'degrees(radians)': 'The angle in degrees.',
  'sqrt(x)': 'The square root.',
  'pow(x, y)': '`x` to the power `y`.',
  'exp(x)': 'e to the power `x`.',
  'log(x)': 'The natural logarithm.',
  'log2(x)': 'The logarithm to base 2.',
  'log10(x)': 'The logarithm to base 10.',
  'abs(x)': 'The number without its sign.',
  'sign(x)': '-1, 0 or 1.',
  'floor(x)': 'The nearest whole number that is not above `x`.',
  'ceil(x)': 'The nearest whole number that is not below `x`.',
  'round(x)': 'The nearest whole number. Halves go away from 0.',
  'clamp(x, low, high)': '`x`, kept between `low` and `high`.',
  'min(numbers...)': 'The least of several numbers, or of one list.',
  'max(numbers...)': 'The greatest of several numbers, or of one list.',
  'lerp(a, b, t)': 'The number or point that is `a` where `t` is 0, and `b` where it is 1.',
  'sum(list)': 'The sum of numbers or points.',
  'dot(p, q)': 'The dot product.',
  'cross(p, q)': 'The cross product.',
  'length(p)': 'The distance of a point from the origin.',
  'distance(p, q)': 'The distance between two points.',
  'normalize(p)': 'The same direction, with length 1.',
  'range(start, stop, step)': 'The numbers from `start` up to, but without, `stop`. `range(stop)` starts at 0.',
  'len(list)': 'The number of items in a list, or of faces in a group.',
};

export const BUILTIN_DOCS: ReadonlyMap<string, { parameters: readonly string[]; doc: string }> = new Map(
  Object.entries(BUILTINS).map(([form, doc]) => {
    const [name, ...parameters] = form.split(/[(), ]+/).filter(Boolean);
    return [name, { parameters, doc }];
  }),
);
