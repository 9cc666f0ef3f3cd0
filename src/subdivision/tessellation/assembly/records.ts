// What the planner writes and the kernel reads. This file is both TypeScript and AssemblyScript.

/** The kernel keeps the memory below this address for itself. */
export const SCRATCH_BYTES = 4096;

// A patch record, in 32-bit words. It asks for the samples (i, j) / cells of one polynomial, with i and j from FIRST
// up to LAST_COLUMN and LAST_ROW; in a triangle each row ends one column sooner than the one below.
/** Where in the slot table sample (0, 0) finds its vertex, and how far on the next column and the next row do. */
export const PATCH_SLOT = 0;
export const PATCH_COLUMN_STEP = 1;
export const PATCH_ROW_STEP = 2;
export const PATCH_CELLS = 3;
export const PATCH_FIRST = 4;
export const PATCH_LAST_COLUMN = 5;
export const PATCH_LAST_ROW = 6;
/** The points of the control net: 16 for a quad, 12 for a triangle. */
export const PATCH_NET = 7;

// A mask record asks for one vertex as a weighted sum of points.
export const MASK_VERTEX = 0;
/** The first of its rows in the weight table. A row holds the weights for the position and the two tangents. */
export const MASK_ROW = 1;
export const MASK_COUNT = 2;
export const MASK_POINTS = 3;
