// What a tree says of the slot's clock and reset, for both the drivers and the board around the models.
import { ifReadable, specifiersOf, type DtNode, type Specifier } from '@sdk/dt';
import { decodeGpio, gpioList } from '@sdk/gpio';
import { isOfChip } from '@sdk/run';

export const PAD_MODE_PROPERTY = 'fsl,refclk-pad-mode';
export const PAD_MODE = { UNUSED: 0, INPUT: 1, OUTPUT: 2 } as const;
export const INVERTED_PERST = 'reset-gpio-active-high';

/** The clock controllers' ID for no clock at all. */
const DUMMY_CLOCK = 0;

export const clockNamed = (node: DtNode, name: string): Specifier | undefined =>
  ifReadable(() => specifiersOf(node, { property: 'clocks', cells: '#clock-cells', names: 'clock-names' }))?.find(
    (entry) => entry.name === name,
  );

export const isFromCcm = ({ provider }: Specifier): boolean => provider.compatible.some((name) => /-ccm$/.test(name));

export const isFromHsioPll = ({ provider }: Specifier): boolean =>
  provider.compatible.includes('fsl,imx8mp-hsio-blk-ctrl');

/** An oscillator or a clock generator on the board, or the placeholder that stands for one. */
export const isOffChip = (clock: Specifier): boolean =>
  isFromCcm(clock) ? clock.args[0] === DUMMY_CLOCK : !isFromHsioPll(clock);

/** Whether a clock comes in on the 8M PHY's pad. `unnamed` where the mode says so, and the board names no clock at all. */
export function oscillatorOf(phy: DtNode): 'named' | 'unnamed' | undefined {
  const ref = clockNamed(phy, 'ref');
  if (ref && !isFromCcm(ref) && !isFromHsioPll(ref)) return 'named';
  const isSilent = !ref || isOffChip(ref) || isOfChip({ node: phy, property: 'clocks' });
  return isSilent && phy.u32(PAD_MODE_PROPERTY) === PAD_MODE.INPUT ? 'unnamed' : undefined;
}

/** How PERST# is listed, and its polarity for Linux and on the board. */
export function perstOf(node: DtNode): { property: string; driverActiveLow: boolean; activeLow: boolean } {
  const list = gpioList(node, 'reset');
  const flag = decodeGpio(ifReadable(() => specifiersOf(node, list))?.[0]?.args ?? []).activeLow;
  // Under the older name, Linux ignores the flags cell. Only a tree that says so in both places has an inverter.
  const isInverted = node.has(INVERTED_PERST);
  const driverActiveLow = list.property === 'reset-gpio' ? !isInverted : flag;
  return { property: list.property, driverActiveLow, activeLow: flag || !isInverted };
}
