/** A mistake at an offset of the text being read. Whoever knows where that text came from reports it. */
export class Mistake extends Error {
  /** A word that would have been right as the name of a macro. */
  unknownWord: string | undefined;

  constructor(
    message: string,
    readonly offset: number,
    readonly length = 1,
    readonly hint?: string,
  ) {
    super(message);
  }
}
