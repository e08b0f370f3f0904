import { DwcHostModel } from '@sdk/pcie-dwc/core-model';
import type { Block, Carrier, RegisterFile } from '@sdk/sim';
import { PciePhyModel } from './phy-model.js';
import { GPR_BITS, ROOT_PORT } from './registers.js';
import { clockNamed, isOffChip, oscillatorOf, PAD_MODE, PAD_MODE_PROPERTY, perstOf } from './tree.js';
import { CLOCK_PADS, type PcieVariant } from './variants.js';

export const [PCIE, PCIE_PHY] = ['pcie', 'pcie-phy'];

const IDS = { vendorId: 0x16c3, deviceId: 0xabcd, clearsSpeedChange: true };
const IATU = { outbound: 4, inbound: 4, align: 0x1_0000, boundary: 2 ** 32 };

const whyNoRootPort = (gpr: RegisterFile) =>
  gpr.get(GPR_BITS.deviceType) === ROOT_PORT ? undefined : 'the controller is not set up as a root port';

function addSlot(host: DwcHostModel, carrier: Carrier): void {
  const node = carrier.nodeOf(host.block);
  if (node) host.addSlot(carrier, { supplies: ['vpcie', 'vpcie3v3aux'], perst: perstOf(node) });
}

/** The i.MX6's controller, with its PHY. Returns the step that wires its slot. */
export function buildImx6Pcie(block: Block, gpr: RegisterFile, variant: PcieVariant): (carrier: Carrier) => void {
  const pads = CLOCK_PADS.map(({ name = '' }) => name);
  let hasOscillator = false;
  const whyBlocked = () => {
    if (variant.hasSoftReset && gpr.get(GPR_BITS.softReset)) return 'the controller is in reset';
    if (gpr.get(GPR_BITS.phyPowerDown)) return 'its PHY is powered down';
    if (!gpr.get(GPR_BITS.refClockEnable) || !block.clock('pcie_phy').value) return 'its PHY has no reference clock';
    if (!hasOscillator && !pads.some((pad) => block.clock(pad).value)) return 'the card gets no reference clock';
    return whyNoRootPort(gpr);
  };
  const host = new DwcHostModel(block, {
    ...variant,
    ...IDS,
    iatu: { ...IATU, form: 'viewport' },
    needs: { clocks: ['pcie'] },
    state: () => ({ isTraining: gpr.get(GPR_BITS.ltssmEnable) === 1, whyBlocked: whyBlocked() }),
  });
  gpr.watch(Object.values(GPR_BITS), () => host.update());
  block.watch({ clocks: ['pcie_phy', ...pads] }, () => host.update());

  return (carrier) => {
    const node = carrier.nodeOf(block);
    const reference = node && clockNamed(node, 'pcie_bus');
    hasOscillator = reference !== undefined && isOffChip(reference);
    addSlot(host, carrier);
  };
}

/** The i.MX8M's controller and PHY. The reset "apps" holds the LTSSM, and nothing else. */
export function buildImx8mPcie(block: Block, gpr: RegisterFile, variant: PcieVariant): (carrier: Carrier) => void {
  const phyBlock = block.sim.block(PCIE_PHY);
  const phy = new PciePhyModel(phyBlock, gpr, () => host.update());
  const host: DwcHostModel = new DwcHostModel(block, {
    ...variant,
    ...IDS,
    iatu: { ...IATU, form: 'unrolled' },
    needs: { clocks: block.description.unlistedClocks?.map(({ name = '' }) => name), powerDomains: [0] },
    state: () => ({ isTraining: !block.reset('apps').value, whyBlocked: phy.whyDead() ?? whyNoRootPort(gpr) }),
  });
  gpr.watch(GPR_BITS.deviceType, () => host.update());
  block.watch({ resets: ['apps'] }, () => host.update());

  return (carrier) => {
    const node = carrier.nodeOf(phyBlock);
    const cardHasClock = node?.u32(PAD_MODE_PROPERTY) === PAD_MODE.UNUSED;
    phy.wire({ hasOscillator: node !== undefined && oscillatorOf(node) !== undefined, cardHasClock });
    addSlot(host, carrier);
  };
}
