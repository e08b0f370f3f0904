import { DeviceError, ProbeDeferral, Providers, treeEdit, type Device, type Kernel, type Service } from '@sdk/core';

/** Tells the MUSB glue whether the port is to be a host. */
export class Extcon {
  isHost = false;
  private readonly listeners = new Set<() => void>();

  set(isHost: boolean): void {
    if (isHost === this.isHost) return;
    this.isHost = isHost;
    for (const listener of this.listeners) listener();
  }

  /** Returns what stops the listening. */
  onChange(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

const EXTCONS: Service<Providers<Extcon>, Kernel> = {
  name: 'sunxi.extcons',
  create: () => new Providers({ noun: 'extcon', list: { property: 'extcon', cells: 0 }, whenUnlisted: 'ENODEV' }),
};

export function provideExtcon(device: Device, extcon: Extcon): void {
  device.kernel.service(EXTCONS).add(device, () => extcon);
}

/** Linux reads the first phandle alone. Undefined for a detector of its own, such as `linux,extcon-usb-gpio`. */
export function getExtcon(device: Device): Extcon | undefined {
  const node = device.requireNode();
  const provider = node.tree.byPhandle(node.u32('extcon') ?? 0);
  const via = { node, property: 'extcon' };
  if (!provider) {
    const phy = node.tree.byPhandle(node.u32('phys') ?? 0);
    throw DeviceError.of('ENODEV', {
      id: 'resource-not-listed',
      message: `musb-sunxi needs extcon, by which the PHY tells it the role, and ${node.name} names none`,
      at: via,
      fix: 'add extcon, with the same value as phys',
      candidates: phy ? [[treeEdit.set(node, 'extcon', [phy, 0])]] : [],
    });
  }
  const isDetector = provider.compatible.some((name) => name.includes('extcon'));
  if (isDetector && device.kernel.topology.ownerOf(provider)?.status === 'bound') return undefined;
  const extcons = device.kernel.service(EXTCONS);
  if (!extcons.has(provider)) throw new ProbeDeferral({ supplier: provider, noun: 'extcon', via });
  return extcons.get(device, { from: { provider, args: [] } }).item;
}
