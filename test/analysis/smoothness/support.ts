import { expect } from 'vitest';
import { type Analysis, analyseSite } from '../../../src/analysis/smoothness/analyse';
import type { VertexKind } from '../../../src/analysis/smoothness/site';
import { parseScheme } from '../../../src/mesh/scheme-options';

export function lab(scheme: string, valence: number, kind: VertexKind = 'smooth') {
  return analyseSite(parseScheme(scheme), { kind, valence });
}

export function range(from: number, to: number) {
  return Array.from({ length: to - from + 1 }, (_, k) => from + k);
}

/** Each as often as its multiplicity, from the largest down. */
export function eigenvalues({ spectrum }: Pick<Analysis, 'spectrum'>) {
  return spectrum.flatMap(({ real, multiplicity }) => Array(multiplicity).fill(real)).sort((a, b) => b - a);
}

/** The largest size among the modes of a frequency, without the 1. */
export function largestAt({ spectrum }: Pick<Analysis, 'spectrum'>, frequency: number) {
  return spectrum.slice(1).find((mode) => mode.frequency === frequency)!.modulus;
}

export function expectClose(actual: readonly number[], expected: readonly number[], tolerance: number) {
  expect(actual.map((value, k) => (Math.abs(value - expected[k]) <= tolerance ? expected[k] : value))).toEqual(
    expected,
  );
}
