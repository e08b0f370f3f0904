// Whether the 8M PHY's pad mode agrees with where its reference clock comes from.
import { defaultPinsOf, referenceTo, siteOf, treeEdit, type Device, type Finding } from '@sdk/core';
import type { DtNode, Specifier } from '@sdk/dt';
import { CCM } from '../wires.js';
import { clockNamed, isFromCcm, isFromHsioPll, oscillatorOf, PAD_MODE, PAD_MODE_PROPERTY } from './tree.js';
import type { PhyVariant } from './variants.js';

export const NO_CLKREQ = 'fsl,clkreq-unsupported';

const REFERENCE_HZ = 100_000_000;
/** An entry of `fsl,pins`: three registers, of which the last selects the input, and then their values. */
const [PIN_CELLS, INPUT_CELL] = [6, 2];

const macroOf = (mode: keyof typeof PAD_MODE) => `IMX8_PCIE_REFCLK_PAD_${mode}`;

export function* auditReference(device: Device, variant: PhyVariant): Iterable<Finding> {
  const node = device.requireNode();
  const ref = clockNamed(node, 'ref');
  // A PHY that nothing powers may be left half described.
  const users = [...device.kernel.devices].filter(({ suppliers }) => suppliers.has(device));
  if (!ref || users.length === 0) return;
  const finding =
    wrongMode(node, ref) ??
    wrongInternalClock(device, users, ref, variant) ??
    wrongRate(node, ref) ??
    unmuxedClkreq(device, variant);
  if (finding) yield { ...finding, affects: [node] };
}

function wrongMode(node: DtNode, ref: Specifier): Finding | undefined {
  const mode = node.u32(PAD_MODE_PROPERTY);
  const oscillator = oscillatorOf(node);
  const right = oscillator ? 'INPUT' : 'OUTPUT';
  const source = oscillator ? `${referenceTo(ref.provider)}, on the board` : 'inside the chip';
  const common = {
    id: 'imx-pcie-refclk-mode',
    at: { node, property: PAD_MODE_PROPERTY },
    related: [{ at: siteOf(node, ref), message: 'the clock "ref" is named here' }],
    fix: `set ${PAD_MODE_PROPERTY} = <${macroOf(right)}>, or name the clock that the board really uses as "ref"`,
    candidates: [[treeEdit.set(node, PAD_MODE_PROPERTY, [{ macro: macroOf(right), value: PAD_MODE[right] }])]],
  };
  const error = (says: string): Finding => ({
    ...common,
    severity: 'error',
    message: `the reference clock of ${node.name} comes from ${source}, but ${says}`,
  });

  if (oscillator === 'unnamed') {
    return {
      id: common.id,
      severity: 'warning',
      message: `${node.name} takes its reference clock from the pad, and the tree names none there; its PLL locks only if the board has an oscillator that always runs`,
      at: common.at,
      fix: `name that oscillator as the clock "ref", or set ${PAD_MODE_PROPERTY} = <${macroOf('OUTPUT')}> if there is none`,
    };
  }
  if (mode === PAD_MODE[right]) return undefined;
  if (mode === PAD_MODE.INPUT)
    return error('the pad is made an input, so the PHY waits for a clock that nothing sends');
  if (mode === PAD_MODE.OUTPUT)
    return error('the pad is made an output, so the PHY does not use that clock, and drives against it');
  if (mode !== undefined && mode !== PAD_MODE.UNUSED) return error(`${mode} is none of the pad's three modes`);
  const unused = mode === undefined ? `without ${PAD_MODE_PROPERTY} the pad is unused` : 'the pad is left unused';
  if (oscillator) return error(`${unused}, so the PHY does not get that clock`);
  if (mode === undefined) return error(`${unused}, so the card gets no clock`);
  return { ...error(`${unused}, so only a card with a reference of its own links`), severity: 'warning' };
}

function wrongInternalClock(
  { node }: Device,
  users: readonly Device[],
  ref: Specifier,
  { internalClock }: PhyVariant,
): Finding | undefined {
  const { provider, id, symbol = '' } = internalClock;
  const isRight = (clock: Specifier) =>
    provider === CCM ? isFromCcm(clock) && clock.args[0] === id : isFromHsioPll(clock);
  if (!node || oscillatorOf(node) || isRight(ref)) return undefined;
  const bus = users.flatMap((user) => (user.node && clockNamed(user.node, 'pcie_bus')) ?? []);
  const isStarted = bus.some(isRight);
  return {
    id: 'wrong-clock',
    severity: isStarted ? 'warning' : 'error',
    message: `the internal reference of ${node.name} is ${symbol}, not <${[referenceTo(ref.provider), ...ref.args].join(' ')}>${isStarted ? '; it runs only because the controller lists it too' : ''}`,
    at: siteOf(node, ref),
    fix: `change the clock "ref" to ${symbol}`,
    candidates:
      provider === CCM && isFromCcm(ref)
        ? [[treeEdit.replaceCells(node, 'clocks', ref.cell + 1, [{ macro: symbol, value: id }])]]
        : [],
  };
}

/** For a PHY that runs from its clock "ref", at `hz`. Only the 8M Mini's can be set to another rate. */
export function wrongInternalRate(node: DtNode, { internalClock }: PhyVariant, hz: number): Finding | undefined {
  const ref = clockNamed(node, 'ref');
  if (!ref || !isFromCcm(ref) || ref.args[0] !== internalClock.id || hz === REFERENCE_HZ) return undefined;
  const isParentSet = node.has('assigned-clock-parents') && node.u32('assigned-clock-rates') !== REFERENCE_HZ;
  const property = isParentSet ? 'assigned-clock-rates' : 'assigned-clock-parents';
  return {
    id: 'imx-pcie-refclk-rate',
    severity: 'error',
    message: `${node.name} needs a reference of 100 MHz, and ${internalClock.symbol} runs at ${hz / 1e6} MHz`,
    at: { node, property },
    affects: [node],
    fix: `in assigned-clocks, give ${internalClock.symbol} the parent IMX8MM_SYS_PLL2_100M and the rate ${REFERENCE_HZ}`,
    candidates: [[treeEdit.restore(node, property)]],
  };
}

function wrongRate(node: DtNode, { provider }: Specifier): Finding | undefined {
  const hz = provider.compatible.includes('fixed-clock') ? provider.u32('clock-frequency') : undefined;
  if (hz === undefined || hz === REFERENCE_HZ) return undefined;
  return {
    id: 'imx-pcie-refclk-rate',
    severity: 'warning',
    message: `${node.name} needs a reference of 100 MHz, and ${provider.name} is said to run at ${hz / 1e6} MHz`,
    at: { node: provider, property: 'clock-frequency' },
    fix: 'correct the rate, or name the right oscillator as "ref"',
  };
}

/** Only a clock that the PHY sends out waits for CLKREQ#. */
function unmuxedClkreq(device: Device, { clkreqInput }: PhyVariant): Finding | undefined {
  const node = device.requireNode();
  if (node.has(NO_CLKREQ) || node.u32(PAD_MODE_PROPERTY) !== PAD_MODE.OUTPUT) return undefined;
  const hasClkreq = (group: DtNode): boolean =>
    group.cells('fsl,pins')?.some((cell, at) => at % PIN_CELLS === INPUT_CELL && cell === clkreqInput) ??
    group.children.some(hasClkreq);
  const { devices, topology } = device.kernel;
  for (const { node: user, status } of devices) {
    if (!user?.has('pinctrl-names') || status === 'disabled') continue;
    const state = defaultPinsOf(user);
    if (topology.linksOf(user).some(({ property, provider }) => property === state && hasClkreq(provider))) return;
  }
  return {
    id: 'imx-pcie-clkreq-unmuxed',
    severity: 'warning',
    message: `${node.name} sends the slot its clock when CLKREQ# asks for it, and no pad is muxed to CLKREQ#`,
    at: { node, property: PAD_MODE_PROPERTY },
    fix: `add ${NO_CLKREQ}, or put the CLKREQ_B function of I2C4_SCL or UART4_RXD in the controller's pin group`,
    candidates: [[treeEdit.set(node, NO_CLKREQ)]],
  };
}
