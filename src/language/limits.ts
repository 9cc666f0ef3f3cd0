/** What keeps every file finite. docs/language.md lists these. */
export const LANGUAGE_LIMITS = {
  /** Words, numbers and signs in one file. A million quads with UVs take about 34 million. */
  tokens: 40_000_000,
  /** Brackets and operators, one inside another. */
  nesting: 200,
  /** The same while evaluating, where the bodies of the functions being called add up. */
  depth: 600,
  /** Items of a list, or characters of a string. */
  length: 5_000_000,
  /** Expressions evaluated and list items made, imports included. */
  steps: 30_000_000,
  /** Calls of operations, imports included. */
  operations: 10_000,
  /** Faces of the results of all operations together. */
  faces: 20_000_000,
  importDepth: 16,
  /** Diagnostics of each severity that are listed. */
  diagnostics: 200,
} as const;
