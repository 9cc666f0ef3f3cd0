// How a field's values look, for the view and the scale alike. Values are in units of the scale's limit.

/** Evenly spaced from -1 to 1. Blue against red stays distinct under the common colour deficiencies. */
export const RAMP = ['#24459c', '#3f86cf', '#9ccbe8', '#f3f1ea', '#f9c585', '#e8733f', '#ab1a2a'];

/** There is a contour line at each multiple of one over this, but for zero. */
export const CONTOURS = 4;

/** Values below this are dotted, so that the sign shows without colour. */
export const DOTTED_BELOW = -0.02;

/** In pixels. */
export const DOT_SPACING = 6;
