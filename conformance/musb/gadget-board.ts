import { boot } from '@sdk/board';
import { KeyboardFunction, MassStorageFunction, SerialFunction, usbGadgetPorts } from '@sdk/usb/gadget';
import { DirectHost, usbPlugs } from '@sdk/usb/model';
import { serveUsbIp } from '@sdk/usb/node';
import { onTestFinished } from 'vitest';
import { stockTree } from '../support/stock-board.js';

export const IDENTITY = { vendorId: 0x1209, productId: 0x0005, product: 'Simulated gadget', serial: '000000000005' };

/** The stock GCW Zero as an echoing serial port, a disk and a keyboard, served on loopback until the test ends. */
export async function serveGadget() {
  const board = boot(stockTree('arch/mips/boot/dts/ingenic/gcw0.dts'));
  const serial = new SerialFunction({ onData: (data) => serial.write(data) });
  const disk = new MassStorageFunction({ size: 8 << 20 });
  const keyboard = new KeyboardFunction();
  usbGadgetPorts(board.kernel)[0].bind({ ...IDENTITY, functions: [serial, disk, keyboard] });

  const drops: Error[] = [];
  const devices = [new DirectHost(board, usbPlugs(board.sim)[0].device)];
  const server = await serveUsbIp({ devices, port: 0, onDrop: (error) => drops.push(error) });
  onTestFinished(() => server.close());
  return { server, serial, disk, keyboard, drops };
}
