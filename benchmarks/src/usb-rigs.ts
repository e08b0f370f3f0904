// The controllers that the USB benchmarks put a disk behind.
import { Kernel, type Driver } from '@sdk/core';
import { addMusb, type MusbRole } from '@sdk/musb';
import { JZ4770_MUSB, MusbModel } from '@sdk/musb/model';
import { Net, Simulator, type Block } from '@sdk/sim';
import { MassStorageFunction, usbGadgetPorts } from '@sdk/usb/gadget';
import { addUsbConnector, type BlockStore, type UsbPluggable, type UsbPort } from '@sdk/usb/model';
import { genericXhciDriver } from '@sdk/xhci';
import { XhciModel } from '@sdk/xhci/model';

/** One board, with room for a host and a gadget. */
export class Rig {
  readonly sim = new Simulator();
  readonly kernel = new Kernel(this.sim);

  xhciHost(device: UsbPluggable): void {
    const block = this.addBlock(genericXhciDriver);
    const wires = { time: this.sim.time, dma: block.dma(), interrupt: block.interrupt() };
    const model = new XhciModel({ ...wires, usb2Ports: 1, usb3Ports: 1 });
    block.map(0, model);
    this.plug(block, [...model.usb2Ports, ...model.usb3Ports], device);
  }

  musbHost(device: UsbPluggable): void {
    const { block, model } = this.musb('host');
    this.plug(block, [model.port], device);
  }

  musbDiskGadget(store: BlockStore): UsbPluggable {
    const { model } = this.musb('peripheral');
    this.kernel.settle();
    const functions = [new MassStorageFunction({ store })];
    for (const port of usbGadgetPorts(this.kernel)) port.bind({ vendorId: 0x1209, productId: 5, functions });
    return model.plug;
  }

  private musb(mode: MusbRole): { block: Block; model: MusbModel } {
    const config = { mode, multipoint: true, endpoints: 6, ramBits: 11 };
    const block = this.addBlock({ name: mode, probe: (device) => void addMusb(device, config, { init: () => {} }) });
    const wires = { time: this.sim.time, interrupt: block.interrupt(), idGrounded: new Net('ID', mode === 'host') };
    const model = new MusbModel({ silicon: JZ4770_MUSB, ...wires });
    // As on a chip, every access is checked against the block's clock.
    block.clock().set(12e6);
    block.map(0, model, { clocks: [0] });
    return { block, model };
  }

  private addBlock(driver: Driver): Block {
    const { name } = driver;
    const line = this.sim.blocks.length + 1;
    const [address, size, interrupts] = [line * 0x1000, 0x1000, [{ name: 'mc', line }]];
    this.kernel.addDevice({ name, driver, regs: [{ address: BigInt(address), size }], interrupts });
    return this.sim.addBlock({ name, regs: [{ address, size }], interrupts, clocks: [{ provider: name, id: 0 }] });
  }

  private plug(controller: Block, ports: readonly UsbPort[], device: UsbPluggable): void {
    const [usb2, superSpeed] = ports.map((port) => ({ name: port.maxSpeed, port }));
    addUsbConnector(this.sim, { name: 'J1', controller, vbus: new Net('vbus', true), usb2, superSpeed }).plug(device);
  }
}
