import { Jobs } from '../../extension/worker/jobs';
import manifest from '../../package.json';
import { fileLines } from '../../src/formats/cage-text';
import { faceCountOf, SCHEME_NAMES, withPositions } from '../../src/mesh/cage';
import { chooseScheme } from '../../src/mesh/scheme-options';
import { needsTriangles } from '../../src/mesh/scheme-traits';
import { triangulate } from '../../src/mesh/triangulate';
import { UNWATCHED } from '../../src/numerics/task';
import { torus } from '../support/shapes';
import { median, table } from './timing';

const MOVES = 3;

function cpuMs(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** `four_point` takes only grids, so it gets one with as many faces. */
function suitedTo(scheme, cage) {
  if (scheme === 'four_point') return torus(Math.ceil(faceCountOf(cage) / 10), 10);
  return needsTriangles({ scheme }) ? triangulate(cage) : cage;
}

/** From a cage's text to the scene at the default level, under each scheme: for the first time, and after a move. */
export function measureSchemes({ name, cage }, schemes = SCHEME_NAMES) {
  const triangleBudget = manifest.contributes.configuration.properties['cage.preview.triangleBudget'].default;
  const headings = ['Scheme', 'Level', 'Triangles', 'First preview (ms of CPU)', 'After a move (ms of CPU)'];
  const row = table(`Previewing ${name} under each scheme`, headings);
  for (const scheme of schemes) {
    const jobs = new Jobs();
    const shape = { ...suitedTo(scheme, cage), ...chooseScheme(scheme) };
    let summary;
    const times = Array.from({ length: 1 + MOVES }, (_, move) => {
      const moved = withPositions(shape, shape.positions.with(0, shape.positions[0] + move / 1000));
      const text = [...fileLines([{ name: 'model', shape: moved }])].join('\n');
      const source = { id: scheme, path: '/model.cage', text };
      return cpuMs(() => {
        const { update } = jobs.draw({ source, viewer: 1, detail: { mode: 'auto' }, triangleBudget }, UNWATCHED);
        if (update.problem || update.summary.coarse) throw new Error(`${scheme} did not give the full scene.`);
        summary = update.summary;
      });
    });
    const label = scheme === 'four_point' ? `${scheme}, on a torus` : scheme;
    row(label, summary.resolution.level, summary.triangleCount, times[0], median(times.slice(1)));
  }
}
