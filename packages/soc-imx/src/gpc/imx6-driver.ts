import { DeviceError, getRange, gicInterrupt, provideInterrupts, type Driver } from '@sdk/core';
import { provideIdleDomain } from './driver.js';

const LINES = 128;

/**
 * The i.MX6's GPC sits in front of the GIC, and passes its lines on unchanged. Its masks matter only for waking a CPU,
 * and neither USB nor PCIe is in one of its power domains, so no register of it is modelled.
 */
export const imx6GpcDriver: Driver = {
  name: 'imx-gpc',
  compatible: ['fsl,imx6q-gpc'],
  kconfig: { symbols: ['HAVE_IMX_GPC'] },
  attachesOwnPowerDomains: true,
  probe(device) {
    const node = device.requireNode();
    getRange(device);
    provideInterrupts(device, ({ args }) => {
      const [kind, line = 0] = args;
      if (kind !== 0) {
        throw new DeviceError('EINVAL', 'it passes on only GIC_SPI; others need the GIC as their interrupt-parent');
      }
      if (line >= LINES) throw new DeviceError('EINVAL', `SPI ${line} is past its ${LINES} lines`);
      return gicInterrupt(args);
    });
    const domains = node.children.find(({ baseName }) => baseName === 'pgc')?.children ?? [node];
    for (const domain of domains) if (domain.has('#power-domain-cells')) provideIdleDomain(device, domain);
  },
};
