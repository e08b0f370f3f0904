import type { Device, Kernel, Service } from '@sdk/core';
import { ifReadable, regsOf, translateAddress, type DtNode } from '@sdk/dt';
import { MsiVectors } from './msi-vectors.js';

/** Where the tree sends the MSIs of one function. */
export interface MsiRoute {
  readonly controller: DtNode;
  /** What that controller is told to know the function by. */
  readonly deviceId: number;
  /** What the function writes to. Undefined unless the controller is an enabled ITS, v2m frame, or GIC with `mbi-ranges`. */
  readonly doorbell: number | undefined;
}

const ITS_TRANSLATER = 0x1_0040;
const SET_SPI = 0x40;
const MAP_ENTRY_CELLS = 4;
const VECTORS = 1024;

const CONTROLLERS: Service<Map<number, MsiVectors>, Kernel> = { name: 'pci.msi-controllers', create: () => new Map() };

/** Follows a host bridge's `msi-map`, or else its `msi-parent`. Undefined where neither leads to a node. */
export function msiRouteOf(host: DtNode, requesterId: number): MsiRoute | undefined {
  const route = (phandle: number | undefined, deviceId: number) => {
    const controller = phandle === undefined ? undefined : host.tree.byPhandle(phandle);
    return controller && { controller, deviceId, doorbell: ifReadable(() => doorbellOf(controller)) };
  };
  const map = host.cells('msi-map') ?? [];
  const id = (requesterId & (host.u32('msi-map-mask') ?? -1)) >>> 0;
  for (let cell = 0; map.length % MAP_ENTRY_CELLS === 0 && cell < map.length; cell += MAP_ENTRY_CELLS) {
    const [first = 0, phandle, base = 0, length = 0] = map.slice(cell);
    if (id >= first && id < first + length) return route(phandle, base + id - first);
  }
  return route(host.u32('msi-parent'), requesterId);
}

function doorbellOf(controller: DtNode): number | undefined {
  const base = regsOf(controller)[0]?.address;
  if (base === undefined || !controller.enabled || !controller.has('msi-controller')) return undefined;
  if (controller.compatible.includes('arm,gic-v3-its')) return Number(base) + ITS_TRANSLATER;
  if (controller.compatible.includes('arm,gic-v2m-frame')) return Number(base) + SET_SPI;
  if (!controller.has('mbi-ranges')) return undefined;
  const cells = controller.cells('mbi-alias');
  const alias = cells && controller.parent && translateAddress(controller.parent, cells);
  return Number(alias ?? base) + SET_SPI;
}

/** The vectors of the MSI controller outside the host. Its registers are left to the platform, like the rest of the GIC. */
export function externalMsi({ node, kernel }: Device, requesterId: number): MsiVectors | undefined {
  const address = node && msiRouteOf(node, requesterId)?.doorbell;
  const attach = kernel.platform.attachMessage?.bind(kernel.platform);
  if (address === undefined || !attach) return undefined;
  const controllers = kernel.service(CONTROLLERS);
  const detachers = new Map<number, () => void>();
  const vectors: MsiVectors =
    controllers.get(address) ??
    new MsiVectors({
      count: VECTORS,
      address,
      setMasked(vector, masked) {
        if (masked) detachers.get(vector)?.();
        else
          detachers.set(
            vector,
            attach(address, vector, () => vectors.dispatch(vector)),
          );
      },
    });
  controllers.set(address, vectors);
  return vectors;
}
