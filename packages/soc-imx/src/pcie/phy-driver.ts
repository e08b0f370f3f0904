import { getClock } from '@sdk/clock';
import { driverWithVariants, getSyscon, mapRegisters, readBits, writeBits } from '@sdk/core';
import { createPhy, providePhys } from '@sdk/phy-core';
import { getReset } from '@sdk/reset';
import { auditReference, NO_CLKREQ, wrongInternalRate } from './phy-audit.js';
import { GPR_BITS, PHY_BITS, PLL_DONE, REF_CLOCK_SOURCE } from './registers.js';
import { PAD_MODE, PAD_MODE_PROPERTY } from './tree.js';
import { IMX8MM, IMX8MP } from './variants.js';

export const pciePhyDriver = driverWithVariants({
  name: 'imx8-pcie-phy',
  kconfig: { symbols: ['PHY_FSL_IMX8M_PCIE'] },
  variants: Object.fromEntries([IMX8MM, IMX8MP].map((variant) => [variant.phy.compatible, variant])),
  properties: [PAD_MODE_PROPERTY, NO_CLKREQ, 'fsl,tx-deemph-gen1', 'fsl,tx-deemph-gen2'],
  logMessages: () => import('./log-messages.js'),

  probe(device, variant) {
    const node = device.requireNode();
    const mode = node.u32(PAD_MODE_PROPERTY) ?? PAD_MODE.UNUSED;
    const reference = getClock(device, 'ref');
    const gpr = getSyscon(device, { compatible: variant.gpr }).io;
    const resets = variant.phy.resets.map(({ name }) => getReset(device, { name }));
    const { io } = mapRegisters(device);

    createPhy(device, {
      init: () => reference.enable(),
      exit: () => reference.disable(),
      powerOn(scope) {
        const wrongRate = mode !== PAD_MODE.INPUT && wrongInternalRate(node, variant.phy, reference.rate);
        if (wrongRate) device.report(wrongRate);
        const assertResets = () => resets.forEach((reset) => reset.assert());
        assertResets();
        scope.defer(assertResets);
        writeBits(io, PHY_BITS.drivesPad, mode >= PAD_MODE.OUTPUT);
        writeBits(io, PHY_BITS.padTakesInternalClock, mode === PAD_MODE.OUTPUT || mode === PAD_MODE.UNUSED);
        writeBits(gpr, GPR_BITS.followsClkreq, !node.has(NO_CLKREQ));
        writeBits(gpr, GPR_BITS.phyAuxEnable, true);
        writeBits(gpr, GPR_BITS.phyPowerOff, false);
        writeBits(gpr, GPR_BITS.refClockSource, REF_CLOCK_SOURCE[mode === PAD_MODE.INPUT ? 'pad' : 'internal']);
        device.delay(100);
        for (const reset of resets.toReversed()) reset.deassert();
        device.delay(200);
        writeBits(gpr, GPR_BITS.phyCommonReleased, true);
        device.waitFor(() => readBits(io, PHY_BITS.pllDone) === PLL_DONE, {
          timeoutUs: 20_000,
          what: "the PCIe PHY's PLL to lock",
        });
      },
    });
    providePhys(device);
  },

  audit: (device, { phy }) => auditReference(device, phy),
});
