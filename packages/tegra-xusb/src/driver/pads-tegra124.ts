import { UseCount, type UseCountHooks } from '@sdk/core';
import type { PhyOps } from '@sdk/phy-core';
import type { Lane } from '../binding/layout.js';
import { BIAS_PAD, MUX_CLAMPS, PCIE_PLL, PCIE_PLL_CLOCKS, PORT_CLAMPS } from '../registers/padctl-tegra124.js';
import { PORT_MAP, SATA_PLL, USB2_PAD_CTL0, USB2_PAD_CTL1 } from '../registers/padctl-tegra124.js';
import { CAPABILITY, USB2_PORT_CAP } from '../registers/padctl.js';
import { activateLane, hsicLane, pairPort, requirePort, unclamp, type PadContext, type PadFamily } from './pads.js';

const LOCK_US = 50_000;

/** What all lanes, or those of one pad, have in common. Each runs while one of them does. */
export function sharedParts(context: PadContext): Readonly<Record<'muxes' | 'bias' | 'pcie' | 'sata', UseCount>> {
  const { device, regs } = context;
  const count = (what: string, start: UseCountHooks['start']) =>
    new UseCount(device.kernel, `${what} of ${device.name}`, { start });
  return {
    muxes: count('lane muxes', (scope) => unclamp(context, MUX_CLAMPS, scope)),
    bias: count('bias pad', (scope) => {
      regs.modify(BIAS_PAD, { powerDown: 0 });
      scope.defer(() => regs.modify(BIAS_PAD, { powerDown: 1 }));
    }),
    pcie: count('PCIe PLL', (scope) => {
      regs.modify(PCIE_PLL_CLOCKS, { reference: 1, transmit: 1, transmitSelect: 1 });
      regs.modify(PCIE_PLL, { run: 1 });
      scope.defer(() => regs.modify(PCIE_PLL, { run: 0 }));
      regs.poll(PCIE_PLL, ({ locked }) => locked === 1, { timeoutUs: LOCK_US, what: "the PCIe pad's PLL to lock" });
    }),
    sata: count('SATA PLL', (scope) => {
      regs.modify(SATA_PLL, { idle: 0, powerOverride: 0 });
      regs.modify(SATA_PLL, { sataMode: 1, run: 1 });
      scope.defer(() => regs.modify(SATA_PLL, { run: 0, sataMode: 0, idle: 1, powerOverride: 1 }));
      regs.poll(SATA_PLL, ({ locked }) => locked === 1, { timeoutUs: LOCK_US, what: "the SATA pad's PLL to lock" });
    }),
  };
}

/** Whatever its mode, and whichever controller its mux selects, the port is made host and its VBUS is driven. */
function usb2Lane({ regs, usage, vbus }: PadContext, bias: UseCount, lane: Lane): PhyOps {
  const setPower = (down: number) => {
    regs.modify(USB2_PAD_CTL0(lane.index), { powerDown: down, secondPowerDown: down, impedancePowerDown: down });
    regs.modify(USB2_PAD_CTL1(lane.index), { driverPowerDown: down });
  };
  return {
    powerOn(scope) {
      const supply = vbus.get(requirePort(usage, lane));
      regs.modify(USB2_PORT_CAP(lane.index), { capability: CAPABILITY.host });
      setPower(0);
      scope.defer(() => setPower(1));
      supply?.enable();
      scope.defer(() => supply?.disable());
      bias.use(scope);
    },
  };
}

/** Tegra124 and Tegra132. */
export const tegra124Pads: PadFamily = {
  extraRanges: [],
  create(context) {
    const { device, usage } = context;
    const parts = sharedParts(context);
    const pad = (opsOf: (lane: Lane) => PhyOps) => () => (lane: Lane) =>
      ({ ...opsOf(lane), init: (scope) => void parts.muxes.use(scope) }) satisfies PhyOps;
    const superSpeedPad = (pll: UseCount) =>
      pad((lane) => ({
        powerOn(scope) {
          pll.use(scope);
          activateLane(context, lane.pad.variant, lane.index, scope);
        },
      }));

    return {
      pads: {
        usb2: pad((lane) => usb2Lane(context, parts.bias, lane)),
        ulpi: pad(() => ({})),
        hsic: pad((lane) => hsicLane(usage, lane)),
        pcie: superSpeedPad(parts.pcie),
        sata: superSpeedPad(parts.sata),
      },
      startPorts() {
        for (const port of usage.enabledPorts('usb3')) {
          pairPort(context, PORT_MAP, port);
          unclamp(context, PORT_CLAMPS(port.index), device.scope);
        }
      },
    };
  },
};
