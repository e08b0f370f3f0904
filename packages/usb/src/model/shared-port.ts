import type { Signal } from '@sdk/sim';
import { UsbPort } from './port.js';

/** One of the root ports that share a USB 2 PHY. */
export interface PortBranch {
  readonly port: UsbPort;
  /** It sees the device only while this is true. Always, if left out. */
  readonly isRouted?: Signal;
}

/** Joins root ports on one pair of data lines. Returns the port to wire to a connector, which is like the first. */
export function shareUsbPort(...branches: readonly [PortBranch, ...PortBranch[]]): UsbPort {
  const connected = () => branches.filter(({ port }) => port.peripheral);
  const route = () => {
    const reaches = ({ port, isRouted }: PortBranch) => port.powered.value && (isRouted?.value ?? true);
    for (const branch of branches) if (!reaches(branch)) branch.port.connect(undefined);
    for (const branch of branches) if (reaches(branch)) branch.port.connect(shared.peripheral);
  };
  const listener = {
    onConnection: route,
    onWake: () => connected().forEach(({ port }) => port.wake()),
    onResume: () => connected().forEach(({ port }) => port.resume()),
  };
  const shared: UsbPort = new UsbPort(branches[0].port.maxSpeed, listener, branches[0].port.minSpeed);
  const update = () => {
    shared.powered.set(branches.some(({ port }) => port.powered.value));
    route();
  };
  for (const { port, isRouted } of branches) {
    port.powered.onChange(update);
    isRouted?.onChange(update);
  }
  update();
  return shared;
}
