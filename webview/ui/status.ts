import type { SceneUpdate } from '../../src/scene/messages';
import type { SceneSummary } from '../../src/scene/scene';
import { counted } from '../dom';

/** The parts of the line under the view. */
export function statusOf({ shapes, summary }: SceneUpdate): string[] {
  if (shapes.length === 0) return [];
  const { resolution, triangleCount, maxError, coarse } = summary;
  const faceCount = shapes.reduce((sum, shape) => sum + shape.faceCount, 0);
  const pointCount = shapes.reduce((sum, shape) => sum + (shape.pointCount ?? 0), 0);
  const curveCount = shapes.reduce((sum, { curveCounts: some }) => sum + (some ? some.smooth + some.sharp : 0), 0);
  const subjects = [
    shapes.length > 3 ? counted(shapes.length, 'shape') : shapes.map(({ name }) => name).join(', '),
    ...(pointCount > 0 ? [counted(pointCount, 'point')] : []),
    ...(curveCount > 0 ? [counted(curveCount, 'curve')] : []),
  ];
  if (faceCount === 0) return subjects;
  return [
    ...subjects,
    [...new Set(shapes.map(({ scheme }) => scheme).filter(Boolean))].join(', '),
    counted(faceCount, 'face'),
    'level' in resolution ? `level ${resolution.level}` : `tolerance ${resolution.tolerance}`,
    counted(triangleCount, 'triangle'),
    ...(maxError === undefined
      ? []
      : [`error ${shapes.some(({ isRough }) => isRough) ? 'about' : 'at most'} ${rounded(maxError)}`]),
    ...(coarse ? ['refining…'] : []),
  ];
}

/** What an empty view says. */
export function hintOf({ shapes, listed, problem }: SceneUpdate): string {
  if (shapes.length > 0 || problem) return '';
  if (listed.length > 0) return 'No shape is visible. Choose one under Shapes.';
  return 'Nothing to show yet. Type "let ball = sphere(1)", or "cage" for a snippet.';
}

export function warningOf({ resolution, maxError = 0, refusal }: SceneSummary): string | undefined {
  if (refusal) return `${refusal} Showing the automatic level.`;
  if ('level' in resolution || maxError <= resolution.tolerance) return undefined;
  return `The tolerance of ${resolution.tolerance} was missed: the error may reach ${rounded(maxError)}.`;
}

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}
