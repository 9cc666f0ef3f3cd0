import { curvatureAt } from '../analysis/curvature';
import { counted, quote } from '../formats/notice';
import { requireCage } from '../formats/shape';
import { onlyShape } from '../language/choice';
import type { Cage } from '../mesh/cage';
import { InputError } from '../numerics/input-error';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { type InputOptions, readShapes } from './input';
import { rounded, tableLines, vectorText } from './table';
import { EXIT, type Terminal } from './terminal';

/** `FACE,U,V` or `FACE:CORNER,U,V`. A name may itself end like a corner, so only the cage can split `face`. */
export interface Location {
  readonly face: string;
  readonly u: number;
  readonly v: number;
}

export interface EvalOptions extends InputOptions {
  readonly at: Location;
  readonly json?: boolean;
}

export function evaluateAt(file: string, options: EvalOptions, terminal: Terminal): number {
  const shapes = readShapes(file, options, terminal);
  if (!shapes) return EXIT.badInput;
  const { shape } = requireCage(onlyShape(shapes, 'Choose one with --name.'));
  const { u, v } = options.at;
  const [, name = options.at.face, cornerText = '0'] =
    (!shape.groups.has(options.at.face) && /^(.+):(\d+)$/.exec(options.at.face)) || [];
  const surface = limitSurfaceOf(shape);
  const patch = surface.patchOf(faceNamed(shape, name), Number(cornerText));
  const { face, corner } = surface.patch(patch);
  const point = surface.evaluate(patch, u, v);
  const curvature = curvatureAt(point);
  const { rough } = point;

  if (options.json) {
    const lacking = rough && { duu: null, duv: null, dvv: null };
    const result = { face, corner: corner ?? null, u, v, ...point, ...lacking, curvature: curvature ?? null };
    terminal.print(JSON.stringify(result, null, 2));
    return EXIT.done;
  }
  const vectors = [
    'position',
    'normal',
    'du',
    'dv',
    ...(point.singular || rough ? [] : (['duu', 'duv', 'dvv'] as const)),
  ] as const;
  const principal = curvature ? [curvature.max, curvature.min] : [];
  const curvatures = Object.entries(curvature ?? {}).map(
    ([kind, value]) => `${kind} ${rounded(value, kind === 'gaussian' ? principal.map((k) => k * k) : principal)}`,
  );
  const lines = tableLines([
    ['at', `face ${face}${corner === undefined ? '' : `, corner ${corner}`}, u ${u}, v ${v}`],
    ...vectors.map(
      (key) => [key, vectorText(point[key], key.startsWith('d') ? [...point.du, ...point.dv] : point[key])] as const,
    ),
    [
      'curvature',
      curvatures.join(', ') ||
        (rough ? `none: the scheme ${shape.scheme} has no second derivatives` : 'not defined here'),
    ],
    [
      'singular',
      point.singular ? 'the derivatives do not exist here; du and dv are only tangent directions' : undefined,
    ],
  ]);
  terminal.print(lines.join('\n'));
  return EXIT.done;
}

export function faceNamed(cage: Cage, name: string): number {
  if (/^-?\d+$/.test(name)) return Number(name);
  const faces = cage.groups.get(name) ?? cage.groups.get(name.normalize());
  if (!faces) throw new InputError('unknown-name', `The cage has no face named ${quote(name)}.`);
  if (faces.length === 1) return faces[0];
  const some = `${faces.subarray(0, 8).join(', ')}${faces.length > 8 ? ', ...' : ''}`;
  throw new InputError('ambiguous-name', `${quote(name)} names ${counted(faces.length, 'face')}. Give one of ${some}.`);
}
