import type { LinuxReport, UsbReport } from '@sdk/board';
import type { DtNode } from '@sdk/dt';
import type { Guest } from '@sdk/qemu';
import { lastProbes } from './kernel-log.js';

/** What a kernel made of a tree. It can be stored, and compared with our drivers later. */
export interface KernelAnswer extends Pick<LinuxReport, 'end' | 'reason' | 'devices' | 'gadgets'> {
  /** Of a bus error. */
  address?: number;
  /** Of a panic: the devices whose driver was running, and had not finished its probe. */
  suspects?: string[];
  usb: Pick<UsbReport, 'controller' | 'speed' | 'vendorId' | 'productId'>[];
  pci: (LinuxReport['pci'][number] & { controller: string })[];
}

type Files = Pick<Guest, 'root' | 'readText' | 'readdir' | 'readlink'>;
type Verdict = Omit<LinuxReport['devices'][number], 'path'>;

const BUSES = ['platform', 'amba', 'i2c', 'spi'];
const USB_DEVICE = /^\d+-[\d.]+$/;
const SPEEDS: Record<string, UsbReport['speed']> = { 1.5: 'low', 12: 'full', 480: 'high', 5000: 'super' };

/** The path in the tree that an `of_node` link leads to. */
export const nodePathIn = (link: string | undefined): string | undefined => link?.split('/devicetree/base')[1];

/** Asks sysfs and debugfs about each of `nodes`, and about the buses. `log` is the kernel's, with every level. */
export async function readAnswer(
  guest: Files,
  nodes: readonly DtNode[],
  log: readonly string[],
): Promise<KernelAnswer> {
  const sys = `${guest.root}/sys`;
  const list = (folder: string) => guest.readdir(`${sys}/${folder}`);
  const text = async (file: string) => ((await guest.readText(`${sys}/${file}`)) ?? '').trim();
  const hex = async (file: string) => Number.parseInt(await text(file), 16);

  const probes = lastProbes(log);
  const waiting = (await guest.readText(`${guest.root}/debug/devices_deferred`)) ?? '';
  const deferred = waiting.split('\n').map((line) => line.split('\t')[0]);
  const verdictOn = async (device: string, name: string): Promise<Verdict> => {
    if (await guest.readlink(`${device}/driver`)) return { status: 'up' };
    const errno = probes.get(name);
    if (deferred.includes(name) || errno === 'EPROBE_DEFER') return { status: 'deferred' };
    return errno === undefined ? { status: 'unbound' } : { status: 'failed', errno };
  };

  const paths = new Map<string, string>();
  const verdicts = new Map<string, Verdict & { depth: number }>();
  for (const bus of BUSES) {
    for (const name of await list(`bus/${bus}/devices`)) {
      const device = `${sys}/bus/${bus}/devices/${name}`;
      const link = (await guest.readlink(`${device}/of_node`)) ?? '';
      const path = nodePathIn(link);
      if (path === undefined) continue;
      paths.set(name, path);
      // A driver may give its own node to the devices that it makes.
      const depth = link.split('../').length;
      if (depth < (verdicts.get(path)?.depth ?? Infinity))
        verdicts.set(path, { ...(await verdictOn(device, name)), depth });
    }
  }

  const clocks = await guest.readdir(`${guest.root}/debug/clk`);
  const devices = nodes.map((node): KernelAnswer['devices'][number] => {
    const { depth, ...verdict } = verdicts.get(node.path) ?? {
      status: isSetUpEarly(node, clocks, verdicts) ? 'up' : 'unbound',
    };
    return { path: node.path, ...verdict };
  });

  const controllerOf = async (device: string) => {
    const above = ((await guest.readlink(`${sys}/${device}`)) ?? '').split('/');
    return above.map((name) => paths.get(name)).findLast((path) => path !== undefined) ?? '/';
  };
  const usb: KernelAnswer['usb'] = [];
  for (const name of (await list('bus/usb/devices')).filter((name) => USB_DEVICE.test(name))) {
    const device = `bus/usb/devices/${name}`;
    usb.push({
      controller: await controllerOf(device),
      speed: SPEEDS[await text(`${device}/speed`)] ?? 'super-plus',
      vendorId: await hex(`${device}/idVendor`),
      productId: await hex(`${device}/idProduct`),
    });
  }
  const pci: KernelAnswer['pci'] = [];
  for (const address of await list('bus/pci/devices')) {
    const device = `bus/pci/devices/${address}`;
    const controller = await controllerOf(device);
    pci.push({ controller, address, vendorId: await hex(`${device}/vendor`), deviceId: await hex(`${device}/device`) });
  }
  return { end: 'done', devices, usb, pci };
}

/** Linux starts root interrupt controllers and fixed clocks before there are devices, and then makes none of them. */
function isSetUpEarly(node: DtNode, clocks: readonly string[], made: ReadonlyMap<string, unknown>): boolean {
  if (node.has('#clock-cells') && clocks.includes(node.string('clock-output-names') ?? node.baseName)) return true;
  const bus = node.parent;
  const isReached = !bus?.parent || (bus.compatible.includes('simple-bus') && made.has(bus.path));
  return isReached && (node.has('interrupt-controller') || node.has('#clock-cells'));
}
