import { type Cage, CAGE_DEFAULTS } from '../mesh/cage';
import { hasOptions, schemeText } from '../mesh/scheme-options';
import { quote } from './notice';
import { standInFor } from './usd/schema';

// What a file of control data cannot hold, or holds only for us, as sentences for the user.

const hasTips = ({ cones, cusps }: Cage): boolean => cones.length + cusps.length > 0;
const hasHandles = ({ handles = [] }: Cage): boolean => handles.length > 0;

export function objLosses(cage: Cage): string[] {
  return [
    cage.scheme !== CAGE_DEFAULTS.scheme &&
      `OBJ cannot hold the scheme. Choose ${cage.scheme} again when you read the file.`,
    hasOptions(cage) && "The tag for the scheme's options is our own, so other programs will not follow it.",
    hasHandles(cage) && 'OBJ cannot hold key points and handles. Convert to .cage to keep them.',
    hasTips(cage) && 'The tags for cones and cusps are our own, so other programs will not follow them.',
  ].filter((sentence) => sentence !== false);
}

export function usdLosses(cage: Cage, name: string): string[] {
  const standIn = standInFor(cage);
  return [
    cage.creaseMethod === 'chaikin' &&
      `USD cannot hold the Chaikin creasing of ${quote(name)}, so semi-sharp creases will differ.`,
    hasHandles(cage) && `USD cannot hold the key points and handles of ${quote(name)}. Convert to .cage to keep them.`,
    standIn !== undefined &&
      `USD has no scheme ${schemeText(cage)}. Cage Studio reads ${quote(name)} back ${hasHandles(cage) ? 'with that scheme' : 'as it is'}, but other programs will ` +
        `subdivide it by ${standIn}${hasTips(cage) ? ', without its cones and cusps' : ''}. Export the surface to keep its shape.`,
  ].filter((sentence) => sentence !== false);
}
