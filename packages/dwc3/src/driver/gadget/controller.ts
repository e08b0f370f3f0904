import { allocateDma, DeviceError, requestInterrupt, type DmaBuffer, type InterruptLine, type Scope } from '@sdk/core';
import type { EndpointDescriptor } from '@sdk/usb';
import { addUsbDeviceController, type DeviceEndpoint, type DeviceEvents } from '@sdk/usb/gadget';
import { halvesOf } from '@sdk/xhci';
import { DCFG, DCTL, DeviceEvent, DEVTEN, DSTS, EndpointEvent, EVENT, GEVNTADRHI } from '../../registers.js';
import { GEVNTADRLO, GEVNTCOUNT, GEVNTSIZ, GHWPARAMS3, LinkState } from '../../registers.js';
import { physicalEndpoint, Speed, Stage } from '../../registers.js';
import type { Core } from '../core.js';
import { findInterrupt } from '../resources.js';
import { ControlEndpoint } from './control-endpoint.js';
import { DataEndpoint } from './data-endpoint.js';
import { Pipe } from './pipe.js';

const EVENT_BUFFER_SIZE = 4096;
const RUN_STOP_US = 2e6;
const WANTED_EVENTS = Object.values(DeviceEvent).reduce<number>((bits, event) => bits | (1 << event), 0);

/** The device side. A gadget may be bound at any time, and the host sees it while the core has the device role. */
export class Gadget {
  private readonly events: DmaBuffer;
  private readonly pipes: Pipe[] = [];
  private readonly control: ControlEndpoint;
  private readonly gadget: DeviceEvents;
  private readonly maxSpeed: 'full' | 'high';
  /** Set while the core has the device role. */
  private interrupt: (() => InterruptLine) | undefined;
  private hasHandler = false;
  private hasGadget = false;
  private isRunning = false;
  private position = 0;

  constructor(private readonly core: Core) {
    const { device, regs } = core;
    this.events = allocateDma(device, EVENT_BUFFER_SIZE);
    this.control = new ControlEndpoint(regs, { out: this.pipe(0), in: this.pipe(1) }, () => this.gadget);
    this.maxSpeed = device.node?.string('maximum-speed') === 'full-speed' ? 'full' : 'high';
    const indices = [...Array(regs.read(GHWPARAMS3).endpoints).keys()].slice(2);
    this.gadget = addUsbDeviceController(device, {
      maxSpeed: this.maxSpeed,
      endpoints: indices.map((index) => ({ number: index >> 1, direction: index & 1 ? 'in' : 'out', maxPacket: 1024 })),
      connect: (isConnected) => {
        this.hasGadget = isConnected;
        this.update();
      },
      open: (descriptor) => this.open(descriptor),
      wakeHost: () => regs.modify(DCTL, { linkRequest: LinkState.wakeHost }),
    });
  }

  /** Has the device role until `scope` closes. */
  start(scope: Scope): void {
    this.core.setPhyMode('usb-device');
    this.interrupt = findInterrupt(this.core.device, 'peripheral');
    scope.defer(() => {
      this.interrupt = undefined;
      this.update();
    });
    this.update();
  }

  private pipe(index: number): Pipe {
    return (this.pipes[index] ??= new Pipe(this.core.device, this.core.regs, index));
  }

  /** A failure here is no failure of the probe, nor of whoever binds the gadget. */
  private update(): void {
    const interrupt = this.hasGadget ? this.interrupt : undefined;
    if (this.isRunning === (interrupt !== undefined)) return;
    this.core.device.guard(() => (interrupt ? this.run(interrupt()) : this.stop()));
  }

  private run(interrupt: InterruptLine): void {
    const { device, regs } = this.core;
    if (!this.hasHandler) requestInterrupt(device, interrupt, () => this.onInterrupt(), { shared: true });
    this.hasHandler = true;
    this.core.resetDeviceSide();
    this.isRunning = true;
    this.position = 0;
    const { low, high } = halvesOf(this.events.address);
    regs.writeRaw(GEVNTADRLO, low);
    regs.writeRaw(GEVNTADRHI, high);
    regs.write(GEVNTSIZ, { size: EVENT_BUFFER_SIZE });
    regs.modify(DCFG, { speed: Speed[this.maxSpeed], address: 0 });
    this.control.enable();
    regs.write(DEVTEN, { events: WANTED_EVENTS });
    regs.modify(DCTL, { run: 1 });
    regs.poll(DSTS, ({ halted }) => halted === 0, { timeoutUs: RUN_STOP_US, what: 'the device controller to start' });
  }

  private stop(): void {
    const { regs } = this.core;
    this.isRunning = false;
    this.gadget.disconnect();
    this.pipe(0).disable();
    this.pipe(1).disable();
    regs.write(DEVTEN, {});
    regs.modify(DCTL, { run: 0 });
    regs.write(GEVNTCOUNT, regs.read(GEVNTCOUNT));
    regs.poll(DSTS, ({ halted }) => halted === 1, { timeoutUs: RUN_STOP_US, what: 'the device controller to halt' });
    regs.write(GEVNTSIZ, { masked: 1 });
  }

  private onInterrupt(): boolean {
    const { regs } = this.core;
    const bytes = this.isRunning ? regs.read(GEVNTCOUNT).bytes : 0;
    if (bytes === 0) return false;
    const words = Array.from({ length: bytes / 4 }, (_, at) =>
      this.events.read32((this.position + at * 4) % EVENT_BUFFER_SIZE),
    );
    this.position = (this.position + bytes) % EVENT_BUFFER_SIZE;
    regs.write(GEVNTCOUNT, { bytes });
    for (const word of words) if (this.isRunning) this.onEvent(word);
    return true;
  }

  private onEvent(word: number): void {
    const { isOfDevice, deviceEvent, endpoint, endpointEvent, status } = EVENT.decode(word);
    if (isOfDevice) this.onDeviceEvent(deviceEvent);
    else if (endpointEvent === EndpointEvent.complete) this.pipe(endpoint).onComplete();
    else if (endpointEvent === EndpointEvent.notReady && status === Stage.status) {
      this.control.onStatusWanted(this.pipe(endpoint));
    }
  }

  private onDeviceEvent(event: number): void {
    const { gadget } = this;
    const { regs } = this.core;
    if (event === DeviceEvent.disconnect || event === DeviceEvent.reset) {
      gadget.disconnect();
      this.control.abort();
      regs.modify(DCFG, { address: 0 });
    } else if (event === DeviceEvent.connected) gadget.reset(regs.read(DSTS).speed === Speed.full ? 'full' : 'high');
    else gadget.suspend(event === DeviceEvent.suspend);
  }

  private open(descriptor: EndpointDescriptor): DeviceEndpoint {
    const { address, type } = descriptor;
    if (type === 'isochronous') throw new DeviceError('EOPNOTSUPP', 'this driver has no isochronous endpoints');
    return new DataEndpoint(this.pipe(physicalEndpoint(address & 0xf, address >= 0x80)), descriptor);
  }
}
