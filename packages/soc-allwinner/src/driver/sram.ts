import { DeviceError, mapRegisters, ProbeDeferral, treeEdit } from '@sdk/core';
import type { Device, Driver, Kernel, RegisterWindow, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { SRAM_CONTROL } from '../registers/sram.js';

const PROPERTY = 'allwinner,sram';
const SRAM_D = 'allwinner,sun4i-a10-sram-d';
const SECTIONS = /^allwinner,(sun4i-a10-sram-(a3-a4|c1|d)|sun50i-a64-sram-c)$/;
const TO_DEVICE = 1;
export const SRAM_CONTROLLERS = ['allwinner,sun4i-a10-system-control', 'allwinner,sun4i-a10-sram-controller'];

const CONTROLLER: Service<{ bound?: { device: Device; regs: RegisterWindow } }, Kernel> = {
  name: 'sunxi.sram',
  create: () => ({}),
};

/** The system controller of the A10 and A20, which gives each section of SRAM to the CPU or to one device. */
export const sramDriver: Driver = {
  name: 'sunxi-sram',
  kconfig: { symbols: ['SUNXI_SRAM'] },
  compatible: SRAM_CONTROLLERS,
  probe(device) {
    const controller = device.kernel.service(CONTROLLER);
    controller.bound = { device, regs: mapRegisters(device) };
    device.onRelease(() => delete controller.bound);
  },
};

const nodeThatIs = ({ tree }: DtNode, names: readonly string[]) =>
  tree
    .nodesByProperty()
    .get('compatible')
    ?.find(({ compatible }) => compatible.some((name) => names.includes(name)));

/** Gives the MUSB the SRAM that its node names, for its FIFOs. */
export function claimSram(device: Device, node: DtNode): void {
  const at = { node, property: PROPERTY };
  const { bound } = device.kernel.service(CONTROLLER);
  if (!bound) {
    const supplier = nodeThatIs(node, SRAM_CONTROLLERS) ?? 'sunxi-sram';
    throw new ProbeDeferral({ supplier, noun: 'SRAM controller', via: at });
  }
  device.dependOn(bound.device);

  const right = nodeThatIs(node, [SRAM_D]);
  const mistake = (why: string) => ({
    id: 'sunxi-otg-sram',
    message: `the MUSB keeps its FIFOs in SRAM D, and ${PROPERTY} of ${node.name} ${why}`,
    at,
    fix: `set ${PROPERTY} = <&otg_sram ${TO_DEVICE}>`,
    candidates: right ? [[treeEdit.set(node, PROPERTY, [right, TO_DEVICE])]] : [],
  });
  const [phandle, user] = node.cells(PROPERTY) ?? [];
  const section = node.tree.byPhandle(phandle ?? 0);
  if (!phandle) throw DeviceError.of('ENOENT', mistake('is missing'));
  if (!section || user === undefined) throw DeviceError.of('EINVAL', mistake('is not a section and its user'));
  if (!section.enabled && section === right) {
    throw DeviceError.of('EBUSY', {
      id: 'sunxi-otg-sram',
      message: `the MUSB keeps its FIFOs in ${section.name}, which is disabled`,
      at: { node: section, property: 'status' },
      related: [{ at, message: `${node.name} claims it here` }],
      fix: 'add &otg_sram { status = "okay"; };',
      candidates: [[treeEdit.enable(section)]],
    });
  }
  if (!section.enabled) throw DeviceError.of('EBUSY', mistake(`names ${section.name}`));
  if (!section.compatible.some((name) => SECTIONS.test(name))) {
    throw DeviceError.of('EINVAL', mistake(`names ${section.name}, which is no section that Linux can hand over`));
  }
  if (user > TO_DEVICE) throw DeviceError.of('EINVAL', mistake(`gives it to user ${user}, which it does not have`));

  const isSramD = section.compatible.includes(SRAM_D);
  if (isSramD) bound.regs.modify(SRAM_CONTROL, { dToOtg: user });
  if (isSramD && user === TO_DEVICE) return;
  device.report({ ...mistake(isSramD ? 'gives it to the CPU' : 'names another section'), severity: 'error' });
}
