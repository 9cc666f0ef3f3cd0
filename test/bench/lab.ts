import { analyseSite } from '../../src/analysis/smoothness/analyse';
import { parseScheme } from '../../src/mesh/scheme-options';
import { table } from './timing';

function cpuMs(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** Schweitzer's certificates at every valence up to 100. Throws if one fails. */
export function benchmarkLab() {
  const row = table('The lab', [
    'Kind',
    'Valences',
    'Smallest ratio',
    'All, CPU s',
    'Valence 8, CPU ms',
    'Valence 100, CPU ms',
  ]);
  for (const [kind, least] of [
    ['smooth', 3],
    ['crease', 4],
    ['corner', 2],
  ]) {
    const times = new Map();
    let smallest = 1;
    for (let valence = least; valence <= 100; valence++) {
      const analyse = () => analyseSite(parseScheme('piecewise_loop'), { kind, valence });
      times.set(valence, cpuMs(analyse));
      const { certificate, verdict } = analyse();
      if (verdict.status !== 'smooth' || certificate.method !== 'bernstein')
        throw new Error(`${kind} ${valence}: ${verdict.text}`);
      smallest = Math.min(smallest, certificate.ratio);
    }
    const seconds = [...times.values()].reduce((sum, ms) => sum + ms) / 1000;
    row(kind, `${least} to 100`, smallest, seconds, times.get(8), times.get(100));
  }
}
