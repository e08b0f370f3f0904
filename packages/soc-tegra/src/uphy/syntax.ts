/** Its message says what is wrong with the value. */
export class MalformedOdmdata extends Error {
  override readonly name = 'MalformedOdmdata';
}

/** What NVIDIA's tools know beside the lanes: watchdogs, consoles and the like. */
const OTHER_TOKEN = /^(enable|disable)-|-enable|^hsstp-lane-map-\d+$|=/;
const ABOUT_LANES = /uphy|xbar|^(hsio|nvhs|gbe)[-_]/i;

/**
 * Splits a value into its number, which comes first if there is one, and its tokens. Any token may choose overlay
 * fragments, so unknown ones are let through, unless they look like a setting of the lanes or there is nothing else.
 */
export function splitOdmdata(value: string, isLaneToken: (token: string) => boolean, example: string) {
  const refuse = (why: string) => new MalformedOdmdata(`${why}; on this chip it looks like ${example}`);
  const tokens = value.split(',').flatMap((token) => token.trim() || []);
  const [first] = tokens;
  if (first === undefined) throw refuse('it is empty');

  const number = /^[-+]?\d/.test(first) ? Number(tokens.shift()) : undefined;
  if (number !== undefined && !(/^(0x[\da-f]+|\d+)$/i.test(first) && number < 2 ** 32)) {
    throw refuse(`"${first}" is not a number of 32 bits`);
  }
  for (const token of tokens) {
    if (!/^[\w@.=+-]+$/.test(token)) throw refuse(`"${token}" is not one token, and tokens have commas between them`);
    if (/^(0x[\da-f]+|\d+)$/i.test(token)) throw refuse(`the number ${token} does not come first`);
    if (ABOUT_LANES.test(token) && !isLaneToken(token)) throw refuse(`"${token}" is no setting of this chip's lanes`);
  }
  if (number === undefined && !tokens.some((token) => isLaneToken(token) || OTHER_TOKEN.test(token))) {
    throw refuse('it is not a number, and has no token that the flash tool knows');
  }
  return { number, tokens };
}

/** A run of bits in the number. */
export type Field = readonly [shift: number, width: number];

export const fieldOf = (number: number, [shift, width]: Field): number => (number >>> shift) & (2 ** width - 1);

export const withField = (number: number, field: Field, value: number): number =>
  number + (value - fieldOf(number, field)) * 2 ** field[0];

export const hexOf = (number: number): string => `0x${number.toString(16).toUpperCase()}`;

const bitsBetween = (one: number, other: number) => ((one ^ other) >>> 0).toString(2).replaceAll('0', '').length;

/** The numbers with every choice of values in these fields, the nearest first. */
export function variantsOf(number: number, choices: readonly (readonly [Field, readonly number[]])[]): number[] {
  return choices
    .reduce((all, [field, values]) => all.flatMap((each) => values.map((v) => withField(each, field, v))), [number])
    .sort((one, other) => bitsBetween(one, number) - bitsBetween(other, number));
}
