import { DeviceError, driverWithVariants, mapRegisters, Providers } from '@sdk/core';
import type { Device, Driver, Kernel, RegisterWindow, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { USBMISC } from './binding.js';
import { HSIC_CTRL, PORT_CTRL } from './registers.js';

/** Sets a port up as its controller's node says. */
type Configure = (controller: DtNode) => void;

const PORTS: Service<Providers<Configure>, Kernel> = {
  name: 'imx.usbmisc',
  create: () => new Providers({ noun: 'usbmisc port', list: USBMISC, whenUnlisted: 'ENOENT' }),
};

/** Undefined for a controller that names none. */
export const getUsbmisc = (device: Device): Configure | undefined =>
  device.kernel.service(PORTS).find(device, { optional: !device.node?.has(USBMISC.property) })?.item;

function configure(regs: RegisterWindow, port: number, node: DtNode): void {
  const ignores = node.has('disable-over-current');
  const activeLow = node.has('over-current-active-high') ? 0 : node.has('over-current-active-low') ? 1 : undefined;
  const isHsic = port >= 2 && node.string('phy_type') === 'hsic';
  // What the tree does not say stays as the bootloader left it.
  regs.modify(PORT_CTRL(port), {
    nonBurst: 1,
    ignoresOverCurrent: Number(ignores),
    overCurrentActiveLow: ignores ? undefined : activeLow,
    powerActiveHigh: node.has('power-active-high') ? 1 : undefined,
    utmiClockOn: isHsic ? 1 : undefined,
  });
  if (isHsic) regs.modify(HSIC_CTRL(port), { enable: 1, clockOn: 1 });
}

/** Linux's usbmisc_imx. It leaves its clock to the controllers, in whose probes alone it touches a register. */
export const usbmiscDriver: Driver = driverWithVariants<{ readonly ports: number }>({
  name: 'usbmisc_imx',
  kconfig: { symbols: ['USB_CHIPIDEA_IMX'] },
  variants: { 'fsl,imx6q-usbmisc': { ports: 4 }, 'fsl,imx7d-usbmisc': { ports: 1 } },
  probe(device, { ports }) {
    const regs = mapRegisters(device);
    device.kernel.service(PORTS).add(device, ({ args: [port = 0] }) => {
      if (port < ports) return (controller) => configure(regs, port, controller);
      throw new DeviceError('EINVAL', ports === 1 ? 'its only port is 0' : `its ports are 0 to ${ports - 1}`);
    });
  },
});
