/** The part of a cage that a message is about, so that the editor can point at its line. */
export type Element =
  | { readonly kind: 'vertex' | 'face' | 'crease' | 'corner' | 'hole' | 'handle' | 'curve'; readonly index: number }
  | { readonly kind: 'cage' };

/** Input that cannot be used. The message is for the user; any other exception is a bug. */
export class InputError extends Error {
  override readonly name = 'InputError';

  /** @param code stable and kebab-case, such as `too-large` */
  constructor(
    readonly code: string,
    message: string,
    readonly element?: Element,
  ) {
    super(message);
  }
}
