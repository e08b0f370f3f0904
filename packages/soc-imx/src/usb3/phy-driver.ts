import { getClock, type Clock } from '@sdk/clock';
import { driverWithVariants, mapRegisters, treeEdit, type Device, type Finding } from '@sdk/core';
import { createPhy, providePhys } from '@sdk/phy-core';
import { getRegulator } from '@sdk/regulator';
import { PHY_CTRL0, PHY_CTRL1, PHY_CTRL2, Reference } from './registers.js';

const REFERENCE_HZ = 24_000_000;
const OWN = 'fsl,imx8mp-usb-phy';

const TUNING = `tx-vref-tune-percent tx-rise-tune-percent tx-preemp-amp-tune-microamp tx-vboost-level-microvolt
  comp-dis-tune-percent pcs-tx-deemph-3p5db-attenuation-db pcs-tx-swing-full-percent`;

function checkReference(device: Device, { rate }: Clock): void {
  const node = device.requireNode();
  const property = ['assigned-clock-rates', 'assigned-clock-parents'].find((name) => node.has(name));
  // A clock that is not the PHY's own has a finding already.
  if (rate === REFERENCE_HZ || !property || device.findings.some(({ id }) => id === 'imx-usb-phy-reference')) return;
  device.report({
    id: 'imx-usb-phy-reference',
    severity: 'error',
    message: `the reference of ${node.name} runs at ${rate / 1e6} MHz, and its driver sets the PHY up for 24 MHz`,
    at: { node, property },
    fix: 'give IMX8MP_CLK_USB_PHY_REF the parent IMX8MP_CLK_24M, and no rate',
    candidates: [[treeEdit.restore(node, property)]],
  });
}

function* audit(device: Device, { setsReference }: { setsReference: boolean }): Iterable<Finding> {
  const node = device.requireNode();
  if (!setsReference) {
    yield {
      id: 'imx-usb-phy-reference',
      severity: 'error',
      message: `${node.name} is set up as the PHY of an i.MX8MQ, which has a reference of 100 MHz, and this chip's has 24 MHz`,
      at: { node, property: 'compatible' },
      fix: `set compatible = "${OWN}"`,
      candidates: [[treeEdit.set(node, 'compatible', OWN)]],
    };
  }
  if (!node.has('power-domains')) {
    yield {
      id: 'imx-usb3-phy-unpowered',
      severity: 'error',
      message: `${node.name} lists no power domain, so nothing powers it`,
      at: { node, property: 'power-domains' },
      fix: 'add power-domains with IMX8MP_HSIOBLK_PD_USB_PHY1 or _PHY2 of &hsio_blk_ctrl',
      candidates: [[treeEdit.restore(node, 'power-domains')]],
    };
  }
}

/** One PHY serves both USB 2 and SuperSpeed, and switches VBUS with its own power. */
export const usb3PhyDriver = driverWithVariants({
  name: 'imx8mq-usb-phy',
  variants: { [OWN]: { setsReference: true }, 'fsl,imx8mq-usb-phy': { setsReference: false } },
  kconfig: { symbols: ['PHY_FSL_IMX8MQ_USB'] },
  properties: TUNING.split(/\s+/).map((name) => `fsl,phy-${name}`),
  audit,
  probe(device, { setsReference }) {
    const clock = getClock(device, 'phy');
    const regs = mapRegisters(device);
    createPhy(device, {
      init() {
        if (setsReference) regs.modify(PHY_CTRL0, { reference: Reference.mhz24 });
        regs.modify(PHY_CTRL1, { reset: 1, testReset: 1 });
        regs.modify(PHY_CTRL0, { superSpeedReference: 1 });
        regs.modify(PHY_CTRL2, { transmit: 1, otgDisabled: Number(setsReference) });
        device.delay(10);
        regs.modify(PHY_CTRL1, { reset: 0, testReset: 0 });
      },
      powerOn(scope) {
        vbus.use(scope);
        clock.source.users.use(scope);
        if (setsReference) checkReference(device, clock);
      },
    });
    const vbus = getRegulator(device, 'vbus');
    providePhys(device);
  },
});
