import type { Finding } from '@sdk/core';
import { usbDevices } from '@sdk/usb';
import { usbConnectors, UsbDisk, UsbKeyboard, type UsbConnector } from '@sdk/usb/model';
import { isAssumed, type Bench } from '../bench.js';
import { nodeFor } from '../causes/first-cause.js';
import type { UsbReport } from '../report.js';
import type { Kind } from './kind.js';

export const stockUsbDevice = ({ superSpeed }: UsbConnector) => (superSpeed ? new UsbDisk() : new UsbKeyboard());

export const usb: Kind = {
  noun: 'USB port',

  plugStockDevices(bench) {
    for (const { connector } of liveConnectors(bench)) connector.plug(stockUsbDevice(connector));
  },

  report: (bench) => ({ usb: usbReport(bench) }),

  *inspect(bench) {
    const found = usbReport(bench);
    for (const { connector, controller } of liveConnectors(bench)) {
      if (!connector.device) continue;
      const device = found.find(
        (each) => each.controller === controller.path && connector.portNames.includes(each.port),
      );
      const why = connector.whyDead();
      if (device && why === undefined) continue;
      yield {
        id: 'usb-port-dead',
        severity: 'error',
        message:
          device && !device.speed.startsWith('super') && connector.superSpeed
            ? `a SuperSpeed device on ${connector.name} runs only at ${device.speed} speed: ${why}`
            : `a device on ${connector.name} does not appear: ${why ?? 'it has a link, but the controller never enumerates it'}`,
        at: { node: connector.node ?? controller },
        affects: [controller],
        fix: "check this port's supply, its lane, and the controller's phys against the schematic",
        symptom: true,
      } satisfies Finding;
    }
  },
};

/** The connectors whose controller the tree enables and that we simulate. */
function liveConnectors({ sim, carrier, kernel }: Bench) {
  return usbConnectors(sim).flatMap((connector) => {
    const controller = carrier.nodeOf(connector.controller);
    const device = controller && kernel.topology.ownerOf(controller);
    const isLive =
      controller && device && !isAssumed(device) && device.status !== 'disabled' && device.status !== 'unbound';
    return isLive ? { connector, controller } : [];
  });
}

function usbReport({ kernel }: Bench): UsbReport[] {
  return usbDevices(kernel).map(({ controller, port, speed, vendorId, productId, product }) => ({
    controller: nodeFor(controller)?.path ?? controller.name,
    port,
    speed,
    vendorId,
    productId,
    ...(product !== undefined && { product }),
  }));
}
