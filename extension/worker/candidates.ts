import { counted } from '../../src/formats/notice';
import { extentOf, sizeText } from '../../src/formats/shape';
import { shapeAt } from '../../src/language/actions';
import type { Definition, Model, Shape } from '../../src/language/model';
import type { SchemeName } from '../../src/mesh/cage';
import { InputError } from '../../src/numerics/input-error';
import { diagonalOf } from '../../src/numerics/vector';
import { isMesh } from '../../src/scene/resolution';
import { defaultLevel } from '../../src/subdivision/tessellator';

/** Groups beyond these are typed, and not picked. */
const MOST_GROUPS = 200;

/** A value of the file that a command can work on. */
export interface Candidate {
  readonly name: string;
  readonly sort: Shape['kind'] | `list of ${NonNullable<Definition['list']>['of']}`;
  readonly shown: boolean;
  readonly atCursor: boolean;
  /** True for a polygon mesh or for points. */
  readonly isScan: boolean;
  /** As in "6 faces". */
  readonly size: string;
  readonly diagonal?: number;
  readonly scheme?: SchemeName;
  readonly groups?: readonly (readonly [name: string, size: string])[];
}

export interface ShapeEntry extends Candidate {
  readonly kind: Definition['kind'] | 'show';
  readonly sort: Shape['kind'];
  readonly defaultLevel: number;
  readonly diagonal: number;
}

export function shapeEntriesOf(model: Model, cursor?: number): ShapeEntry[] {
  const atCursor = cursor === undefined ? undefined : shapeAt(model, cursor);
  return shapesOf(model).map(({ name, kind, shape }) => {
    const cage = shape.kind === 'cage' ? shape : undefined;
    return {
      name,
      kind,
      sort: shape.kind,
      shown: model.shown.some((item) => item.name === name),
      atCursor: name === atCursor?.name,
      isScan: shape.kind === 'points' || (!!cage && isMesh(cage)),
      size: shape.kind === 'curve' ? `curve of ${sizeText(shape)}` : sizeText(shape),
      scheme: cage?.scheme,
      defaultLevel: cage ? defaultLevel(cage) : 0,
      diagonal: diagonalOf(extentOf(shape)),
      groups: [...(cage?.groups ?? [])]
        .slice(0, MOST_GROUPS)
        .map(([group, { length }]) => [group, counted(length, 'face')]),
    };
  });
}

/** The definitions that are lists of points or of curves. */
export function listEntriesOf({ definitions }: Model, cursor = -1): Candidate[] {
  return definitions.flatMap(({ name, list, span }): Candidate[] => {
    if (!list) return [];
    const size = `list of ${counted(list.count, list.of.slice(0, -1))}`;
    const atCursor = span.start <= cursor && cursor <= span.end;
    return [{ name, sort: `list of ${list.of}`, shown: false, atCursor, isScan: list.of === 'points', size }];
  });
}

/** The definitions that are shapes, and the expressions that are shown without a name. */
export function shapesOf({
  definitions,
  shown,
}: Model): (Pick<ShapeEntry, 'name' | 'kind'> & { shape: Shape; incomplete?: boolean })[] {
  const named = definitions.flatMap(({ shape, ...rest }) => (shape ? [{ ...rest, shape }] : []));
  const incomplete = definitions.some((definition) => definition.incomplete);
  const unnamed = shown.filter((item) => !named.some(({ name }) => name === item.name));
  return [...named, ...unnamed.map((item) => ({ ...item, kind: 'show' as const, incomplete }))];
}

/** Refuses a shape that has lost lines to errors: a fit or a file made from it would hide the loss. */
export function wholeShape(model: Model, name: string): Shape {
  const definition = shapesOf(model).find((candidate) => candidate.name === name);
  if (!definition) throw new InputError('no-shape', `This file defines no shape named "${name}".`);
  if (definition.incomplete) throw new InputError('incomplete', `"${name}" has errors. Mend them first.`);
  return definition.shape;
}
