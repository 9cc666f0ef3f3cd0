import { alternatives, quote } from '../formats/notice';
import type { NamedShape } from '../formats/shape';
import { InputError } from '../numerics/input-error';
import type { Definition, Model } from './model';

export type ChosenShape = NamedShape & Pick<Definition, 'report' | 'incomplete'>;

/** The named shape of a file, or without a name those that it shows. Throws `InputError` when there is none. */
export function chooseShapes(model: Model, name: string | undefined): ChosenShape[] {
  const defined = model.definitions.flatMap(({ shape, ...definition }) => (shape ? [{ ...definition, shape }] : []));
  const chosen =
    name === undefined
      ? model.shown.map((shown) => ({ ...defined.find(({ shape }) => shape === shown.shape), ...shown }))
      : defined.filter((definition) => definition.name === name.normalize());
  if (chosen.length > 0) return chosen;
  if (name === undefined || defined.length === 0) throw new InputError('no-shape', 'The file shows no shape.');
  throw new InputError('no-shape', `There is no shape named ${quote(name)}. Choose ${namesOf(defined)}.`);
}

/** @param advice says how to name one of several */
export function onlyShape(shapes: readonly ChosenShape[], advice: string): ChosenShape {
  if (shapes.length === 1) return shapes[0];
  throw new InputError(
    'several-shapes',
    `More than one shape is shown, so this could mean ${namesOf(shapes)}. ${advice}`,
  );
}

function namesOf(shapes: readonly NamedShape[]): string {
  return alternatives(shapes.slice(0, 10).map(({ name }) => quote(name)));
}
