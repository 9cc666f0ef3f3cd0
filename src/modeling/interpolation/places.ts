/** A parameter on a face. A face with a patch at each corner names the corner too; it is 0 by default. */
export interface FacePlace {
  readonly face: number;
  readonly corner?: number;
  readonly u: number;
  readonly v: number;
}

/** A point of a cage's limit surface. */
export type Place = { readonly vertex: number } | FacePlace;
