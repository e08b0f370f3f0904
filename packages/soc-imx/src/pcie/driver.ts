import { getClock } from '@sdk/clock';
import { DeviceError, driverWithVariants, getPowerDomain, getSyscon, mapRegisters, writeBits } from '@sdk/core';
import type { Bits, Device } from '@sdk/core';
import { getGpio } from '@sdk/gpio';
import { Pci } from '@sdk/pci';
import { awaitLink, dwcLogMessages, probeDwcHost, SPEED_CONTROL, type DwcCore } from '@sdk/pcie-dwc/core';
import { getPhy } from '@sdk/phy-core';
import { getRegulator } from '@sdk/regulator';
import { getReset } from '@sdk/reset';
import { auditController } from './audit.js';
import { GPR_BITS, ROOT_PORT } from './registers.js';
import { INVERTED_PERST, perstOf } from './tree.js';
import { IMX6Q, IMX6QP, IMX8MM, IMX8MP, type PcieVariant } from './variants.js';

/** How long PERST# is held once the clocks run, and how long a card then gets. */
const PERST_US = 100_000;
const CLOCKS_SETTLE_US = 200;

export const pcieDriver = driverWithVariants({
  name: 'imx6q-pcie',
  kconfig: { symbols: ['PCI_IMX6_HOST|PCI_IMX6'] },
  variants: Object.fromEntries([IMX6Q, IMX6QP, IMX8MM, IMX8MP].map((variant) => [variant.compatible, variant])),
  properties: [
    ...['gen1', 'gen2-3p5db', 'gen2-6db'].map((speed) => `fsl,tx-deemph-${speed}`),
    ...['fsl,tx-swing-full', 'fsl,tx-swing-low', 'fsl,max-link-speed', 'num-lanes', 'num-viewport'],
    ...['reset-gpio', 'reset-gpios', INVERTED_PERST, 'vpcie-supply', 'vpcie3v3aux-supply', 'vph-supply'],
  ],
  logMessages: dwcLogMessages,
  probe,
  audit: auditController,
});

function probe(device: Device, variant: PcieVariant): void {
  const node = device.requireNode();
  const dbi = mapRegisters(device);
  const activeLow = perstOf(node).driverActiveLow;
  const perst = getGpio(device, { name: 'reset', optional: true, initial: 'active', activeLow });
  const clocks = variant.clockNames.map((name) => getClock(device, name));
  const phy = variant.phy && getPhy(device, 'pcie-phy');
  const ltssmReset = variant.phy && getReset(device, 'apps');
  getReset(device, { name: 'turnoff', optional: true });
  const { io } = getSyscon(device, { compatible: variant.gpr });
  getRegulator(device, { name: 'vpcie3v3aux', optional: true })?.enable();
  const slotPower = getRegulator(device, { name: 'vpcie', optional: true });
  // Only the 8M Quad's driver looks at this one, and none switches it on.
  getRegulator(device, { name: 'vph', optional: true });
  attachNamedDomains(device);

  const set = (bits: Bits, value: number | boolean) => writeBits(io, bits, value);
  const train = (isOn: boolean) => {
    if (!ltssmReset) set(GPR_BITS.ltssmEnable, isOn);
    else if (isOn) ltssmReset.deassert();
    else ltssmReset.assert();
  };
  const runReference = (isOn: boolean) => {
    set(phy ? GPR_BITS.clkreqLevel : GPR_BITS.phyPowerDown, !isOn);
    set(phy ? GPR_BITS.overridesClkreq : GPR_BITS.refClockEnable, isOn);
  };
  const maxGen = node.u32('fsl,max-link-speed') ?? 1;

  probeDwcHost(device, {
    dbi,
    maxGen: maxGen || undefined,
    init() {
      slotPower?.enable();
      if (variant.hasSoftReset) set(GPR_BITS.softReset, true);
      set(GPR_BITS.deviceType, ROOT_PORT);
      for (const clock of clocks) clock.enable();
      runReference(true);
      device.onRelease(() => runReference(false));
      device.delay(CLOCKS_SETTLE_US);
      phy?.init();
      phy?.powerOn();

      train(false);
      if (variant.hasSoftReset) set(GPR_BITS.softReset, false);
      if (!perst) return;
      device.delay(PERST_US);
      perst.set(false);
      device.onRelease(() => perst.set(true));
      device.delay(PERST_US);
    },
    startLink(core) {
      // Some switches are not found unless the link first comes up at Gen 1.
      const { gen } = core.express.read(Pci.LINK_CAPABILITIES);
      advertise(core, 1);
      train(true);
      device.onRelease(() => train(false));
      if (!awaitLink(core) || gen === 1) return;
      advertise(core, gen);
      core.dbi.modify(SPEED_CONTROL, { changeSpeed: 1 });
    },
  });
}

function advertise(core: DwcCore, gen: number): void {
  core.unlocked(() => core.express.modify(Pci.LINK_CAPABILITIES, { gen }));
}

/** A lone domain is on before the probe. Of several, the driver knows two by name, and insists on the second. */
function attachNamedDomains(device: Device): void {
  const node = device.requireNode();
  const count = device.kernel.topology.linksOf(node).filter(({ kind }) => kind === 'power-domain').length;
  const domain = count > 1 ? getPowerDomain(device, { name: 'pcie', optional: true }) : undefined;
  if (!domain) return;
  domain.use(device.scope);
  try {
    getPowerDomain(device, 'pcie_phy').use(device.scope);
  } catch (error) {
    throw DeviceError.is(error, 'ENODEV') ? new DeviceError('EINVAL', error.message, error) : error;
  }
}
