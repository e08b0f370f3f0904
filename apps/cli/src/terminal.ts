/** Colour only on a terminal, and never with NO_COLOR set. */
export const wantsColor = (stream: NodeJS.WriteStream = process.stdout): boolean =>
  stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
