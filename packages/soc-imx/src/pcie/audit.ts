import { referenceTo, siteOf, treeEdit, type Device, type Finding } from '@sdk/core';
import type { DtNode, Specifier } from '@sdk/dt';
import { auditDwcHost } from '@sdk/pcie-dwc/core';
import type { WireDescription } from '@sdk/sim';
import { clockNamed, isFromCcm, isOffChip } from './tree.js';
import { CLOCK_PADS, type PcieVariant } from './variants.js';

const SPEED = 'fsl,max-link-speed';

export function* auditController(device: Device, variant: PcieVariant): Iterable<Finding> {
  const node = device.requireNode();
  yield* auditDwcHost(device, variant);
  yield* auditClocks(node, variant);
  yield* auditSpeed(node, variant);
}

/** Any of the names will do for any clock, since the driver starts them all. */
function* auditClocks(node: DtNode, { clockNames, clocks, phy }: PcieVariant): Iterable<Finding> {
  const listed = clockNames.flatMap((name) => clockNamed(node, name) ?? []);
  if (listed.length < clockNames.length) return;
  const is = (entry: Specifier, { id }: WireDescription) => isFromCcm(entry) && entry.args[0] === id;
  const isListed = (wire: WireDescription) => listed.some((entry) => is(entry, wire));
  const hasSlotClock =
    phy || CLOCK_PADS.some(isListed) || listed.some((one) => one.name === 'pcie_bus' && isOffChip(one));
  const missing = [...clocks, ...(hasSlotClock ? [] : [{ ...CLOCK_PADS[0], name: 'pcie_bus' }])].find(
    (wire) => !isListed(wire),
  );
  const entry = listed.find(({ name }) => name === missing?.name);
  if (!missing || !entry) return;

  const { symbol = '', id } = missing;
  const ccm = listed.find(isFromCcm)?.provider;
  const isForSlot = missing.name === 'pcie_bus';
  yield {
    id: 'wrong-clock',
    severity: 'error',
    message: isForSlot
      ? `the clock "pcie_bus" of ${node.name} is the slot's reference, and clock ${entry.args[0]} of the chip reaches no pad`
      : `${node.name} needs ${symbol} (${id}), and its clock "${missing.name}" is <${[referenceTo(entry.provider), ...entry.args].join(' ')}>`,
    at: siteOf(node, entry),
    affects: [node],
    fix: `change that entry to ${symbol}${isForSlot ? ", or to the board's own oscillator" : ''}`,
    candidates: ccm && [
      [treeEdit.replaceCells(node, 'clocks', entry.cell, [ccm, { macro: symbol, value: id }], entry.args.length + 1)],
    ],
  };
}

function* auditSpeed(node: DtNode, { link }: PcieVariant): Iterable<Finding> {
  const [own = 1, generic] = [node.u32(SPEED), node.u32('max-link-speed')];
  if (own > link.gen) {
    yield {
      id: 'imx-pcie-link-speed',
      severity: 'warning',
      message: `${SPEED} is ${own}, and this controller goes up to Gen ${link.gen}`,
      at: { node, property: SPEED },
      fix: `set ${SPEED} = <${link.gen}>`,
      candidates: [[treeEdit.set(node, SPEED, [link.gen])]],
    };
  } else if (own > 0 && generic !== undefined && generic !== own && generic >= 1 && generic <= link.gen) {
    yield {
      id: 'imx-pcie-link-speed',
      severity: 'warning',
      message: `the i.MX driver ignores max-link-speed, so the link goes up to Gen ${own}, not Gen ${generic}`,
      at: { node, property: 'max-link-speed' },
      fix: `write it as ${SPEED} = <${generic}>`,
      candidates: [[treeEdit.rename(node, 'max-link-speed', SPEED)]],
    };
  }
}
