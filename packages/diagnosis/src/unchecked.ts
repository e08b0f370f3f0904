import { listOf } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import {
  DEVICE_TRIALS,
  isAssumed,
  isPciController,
  isUsbController,
  pciePortsOf,
  usbControllersOf,
  type Run,
  type Unchecked,
} from '@sdk/run';

const DEVICE_ROLES = ['otg', 'peripheral', 'device'];
const MOST_NAMED = 4;

export const U_BOOT_DRIVERS: Unchecked = {
  id: 'u-boot',
  message:
    "U-Boot's own drivers: this is its tree, and devices are shown as Linux would probe them (give the kernel's tree)",
};

function namesOf(nodes: readonly DtNode[]): string {
  const names = nodes.map(({ name }) => name);
  const rest = names.length - MOST_NAMED;
  return listOf(rest > 1 ? [...names.slice(0, MOST_NAMED), `${rest} more`] : names);
}

function* deviceRoles(gadgets: readonly DtNode[], { kernel }: Run): Iterable<string> {
  const tried = [...kernel.service(DEVICE_TRIALS).keys()].map(({ node }) => node);
  const untried = gadgets.filter((node) => !tried.includes(node));
  if (untried.length > 0) yield `the device role and role switching of ${namesOf(untried)}: no host is plugged in`;
  if (tried.length > 0)
    yield `gadgets other than a serial port, SuperSpeed as a device, and cable detection on ${namesOf(tried)}: not simulated`;
}

function* notSimulated(run: Run): Iterable<Unchecked> {
  const { chip, enabledNodes, kernel } = run;
  if (!chip) {
    const message =
      'USB and PCIe themselves: this chip is not modelled, so they can be dead all the same (--plugin adds a chip)';
    yield { id: 'chip-not-modelled', message };
    return;
  }
  const isSimulated = (node: DtNode) => !isAssumed(kernel.topology.ownerOf(node));
  const nodes = [...enabledNodes];
  const assumed = nodes.filter((node) => (isUsbController(node) || isPciController(node)) && !isSimulated(node));
  if (assumed.length > 0) {
    yield { id: 'controller-not-modelled', message: `the ports of ${namesOf(assumed)}: assumed, not simulated` };
  }
  const gadgets = nodes.filter(
    (node) => DEVICE_ROLES.includes(node.string('dr_mode') ?? node.string('mode') ?? '') && isSimulated(node),
  );
  if (gadgets.length > 0) yield { id: 'device-role', message: [...deviceRoles(gadgets, run)].join('; ') };
}

function* notGiven(run: Run): Iterable<Unchecked> {
  const { tree, schematic } = run;
  if (!schematic) {
    yield {
      id: 'wiring',
      message: 'whether the tree matches the schematic (--wiring FILE, which `bringup wiring` starts)',
    };
  }
  const sections = schematic && [
    ...(!schematic.usb && usbControllersOf(run).length > 0 ? ['usb'] : []),
    ...(!schematic.pcie && pciePortsOf(run).length > 0 ? ['pcie'] : []),
  ];
  if (sections?.length) {
    const message = `whether the ports match the schematic: the wiring file has no ${listOf(sections, 'or')} section (\`bringup wiring\` prints one)`;
    yield { id: 'wiring-ports', message };
  }
  if (tree.root.locations.length === 0) {
    yield { id: 'source', message: 'mistakes that only the source shows, such as a wrong macro (give the .dts)' };
  }
  const table = run.firmware.pinTable;
  if (!table || !run.plugins.some((plugin) => plugin.pins?.(run))) {
    const unread = table ? `: ${table.file} is not read, since the pads of this chip are not modelled` : '';
    yield { id: 'pinmux', message: `what the bootloader sets the pads to${unread}` };
  }
  yield {
    id: 'kernel-config',
    message: 'whether the kernel has the drivers (--config FILE, or boot --kernel IMAGE) and their firmware files',
  };
}

/** Whatever could still kill USB or PCIe, the weightiest first. */
export function uncheckedIn(run: Run): Unchecked[] {
  const all = [
    ...notSimulated(run),
    ...(run.vendorKernel?.unchecked ?? []),
    ...run.plugins.flatMap((plugin) => [...(plugin.unchecked?.(run) ?? [])]),
    ...notGiven(run),
  ];
  return all.filter(({ id }, index) => all.findIndex((other) => other.id === id) === index);
}
