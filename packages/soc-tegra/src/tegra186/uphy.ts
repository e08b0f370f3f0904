import { PCIE, UNKNOWN, type LaneScheme, type Odmdata } from '../uphy/scheme.js';
import { fieldOf, hexOf, splitOdmdata, variantsOf, withField, type Field } from '../uphy/syntax.js';

const TX2 = 0x0109_0000;
const TOKEN = /^enable-(pcie|xusb|ufs|sata)-on-uphy-lane([0-5])$/;

/** The bit that takes a lane from PCIe, and who then has it. Lane 3 is always PCIe's, and lane 5 never. */
const SWITCHES = new Map<number, { readonly bit: Field; readonly owner: string }>([
  [0, { bit: [24, 1], owner: 'usb3-0' }],
  [1, { bit: [25, 1], owner: 'usb3-1' }],
  [2, { bit: [26, 1], owner: 'usb3-2' }],
  [4, { bit: [27, 1], owner: 'UFS' }],
]);

function odmdataOf(number: number, unknownLanes: readonly number[] = []): Odmdata {
  const owners = [0, 1, 2, 3, 4].map((lane) => {
    const choice = SWITCHES.get(lane);
    if (unknownLanes.includes(lane)) return UNKNOWN;
    return choice && fieldOf(number, choice.bit) ? choice.owner : PCIE;
  });
  const choices = [...SWITCHES.values()].map(({ bit }) => [bit, [0, 1]] as const);
  return {
    text: hexOf(number),
    tableOf: () => ({ name: hexOf(number), owners }),
    alternatives: () => variantsOf(number, choices).map((each) => odmdataOf(each)),
  };
}

/** TX2: one UPHY, with a bit for each lane. */
export const uphy: LaneScheme = {
  parse(value) {
    const { number, tokens } = splitOdmdata(value, (token) => TOKEN.test(token), hexOf(TX2));
    if (number !== undefined) return odmdataOf(number);
    // A running board has these in /chosen.
    const unknownLanes = new Set(SWITCHES.keys());
    let all = TX2;
    for (const token of tokens) {
      const [, owner, lane] = TOKEN.exec(token) ?? [];
      const bit = SWITCHES.get(Number(lane))?.bit;
      if (bit) all = withField(all, bit, Number(owner !== 'pcie'));
      unknownLanes.delete(Number(lane));
    }
    return odmdataOf(all, [...unknownLanes]);
  },
  defaults: [
    [/p3636/, '0x2090000'],
    [/p3310|p3489|p2771|quill|lightning/, hexOf(TX2)],
  ],
  usb: { uphy: 'uphy', lanes: [0, 1, 2] },
  portLanes: [[4, 2, 3, 1], [3], [0]],
};
