// What the planner writes and the kernel reads. This file is both TypeScript and AssemblyScript.

/** The kernel keeps the memory below this address for itself. */
export const SCRATCH_BYTES = 4096;

// A patch record, in 32-bit words. It asks for the samples (i, j) / cells of one patch, from the first to the last column
// and row; in a triangle each row ends one column sooner than the one below.
/** Where in the slot table sample (0, 0) finds its vertex, and how far on the next column and the next row do. */
export const PATCH_SLOT = 0;
export const PATCH_COLUMN_STEP = 1;
export const PATCH_ROW_STEP = 2;
export const PATCH_CELLS = 3;
export const PATCH_FIRST_COLUMN = 4;
export const PATCH_LAST_COLUMN = 5;
export const PATCH_FIRST_ROW = 6;
export const PATCH_LAST_ROW = 7;
/**
 * Where its profile starts in the weight table: for each j, four weights and their four derivatives by v. They weigh
 * the rows of a quad's net, or a triangle's coefficients of v to v^4.
 */
export const PATCH_PROFILE = 8;
/** The points of the control net: 16 for a quad, 12 for a triangle. */
export const PATCH_NET = 9;

// A mask record asks for one vertex as a weighted sum of points.
export const MASK_VERTEX = 0;
/** Where it starts in the weight table: for each point, the weights for the position and the two tangents. */
export const MASK_WEIGHTS = 1;
export const MASK_COUNT = 2;
export const MASK_POINTS = 3;
