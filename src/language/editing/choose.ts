import type { Span } from '../model';
import { factsOfPoints, holdsPoints, pointsAt, reselectPoints, spansOfPoints } from './curve-points';
import type { EditedFile } from './edited-file';
import { factsOf } from './facts';
import { selectionAt, spansOf } from './places';
import { reselect } from './reselect';
import type { Reselection, Selection, SelectionFacts } from './selection';

/**
 * What is selected, of a cage or of the points of curves: that under the editor's `ranges`, or else `selection` after
 * any `change`. `spans` are the places of a selection that did not come from the editor.
 */
export function choose(
  file: EditedFile,
  { ranges, selection: before, change }: { ranges?: readonly Span[]; selection?: Selection; change?: Reselection },
): { selection?: SelectionFacts; spans: Span[] } {
  const selection = ranges
    ? (pointsAt(file, ranges) ?? selectionAt(file, ranges))
    : change
      ? changed(file, before, change)
      : before;
  if (!selection || !(selection.ofCurves ? holdsPoints(file, selection) : file.holds(selection))) return { spans: [] };
  const [facts, spans] = selection.ofCurves ? [factsOfPoints, spansOfPoints] : [factsOf, spansOf];
  return { selection: facts(file, selection), spans: ranges ? [] : spans(file, selection) };
}

function changed(file: EditedFile, before: Selection | undefined, change: Reselection): Selection | undefined {
  if (('selection' in change ? change.selection : before)?.ofCurves) return reselectPoints(file, before, change);
  // A click on a shape with errors deserves a reason.
  if ('selection' in change) file.require(change.selection);
  const drawn = change.how === 'step' && !before && file.model.shown.find(({ curvePoints }) => curvePoints);
  if (drawn) return { shape: drawn.name, kind: 'vertices', ofCurves: true, items: [[0]] };
  return reselect(file, before, change);
}
