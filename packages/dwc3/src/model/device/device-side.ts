import type { FieldValues } from '@sdk/core';
import { DmaFault, RegisterBank, Settling, type DmaPort, type Signal, type VirtualTime } from '@sdk/sim';
import type { UsbSpeed } from '@sdk/usb';
import type { Refusal, Token, UsbCable, UsbPeripheral, UsbPluggable } from '@sdk/usb/model';
import { addressOf } from '@sdk/xhci';
import { Command, CONFIGURE0, CONFIGURE1, DALEPENA, DCFG, DCTL, DEPCMD, DEPCMDPAR0 } from '../../registers.js';
import { DEPCMDPAR1, DeviceEvent, DEVTEN, DSTS, EndpointEvent, GRXFIFOSIZ, GTXFIFOSIZ } from '../../registers.js';
import { LinkState, NO_RESOURCE, physicalEndpoint, Speed } from '../../registers.js';
import { ControlPipe } from './control-pipe.js';
import { Endpoint } from './endpoint.js';
import { EventBuffer } from './event-buffer.js';

/** Physical endpoints: 0 to 7, each way. */
export const ENDPOINTS = 16;
const SOFT_RESET_NS = 500;
const MICROFRAME_NS = 125_000;
const NO_BYTES = new Uint8Array(0);

/** What the rest of the core gives the device side. */
interface Surroundings {
  readonly time: VirtualTime;
  readonly dma: DmaPort;
  readonly interrupt: Signal;
  /** It sets this while its plug is in a host. */
  readonly vbus: Signal;
  /** `whyHalted` may have changed. */
  readonly onChange: () => void;
}

/** The device registers, and what a host sees of the core over USB 2. */
export class DeviceSide implements UsbPeripheral {
  readonly bank = new RegisterBank();
  readonly plug: UsbPluggable;
  /** It takes that of DCFG at the end of a status stage. */
  address = 0;

  private readonly events: EventBuffer;
  private readonly softReset: Settling;
  private endpoints: Endpoint[] = [];
  private control: ControlPipe | undefined;
  private cable: UsbCable | undefined;
  private speed: UsbSpeed | undefined;
  private link: number = LinkState.disconnected;
  private isClocked = false;
  /** Why its last DMA failed. It moves nothing more until it is reset. */
  private fault: string | undefined;

  constructor(private readonly core: Surroundings) {
    const { bank } = this;
    const { time } = core;
    this.events = new EventBuffer(bank, core.dma, core.interrupt, (action) => this.attempt(action));
    this.softReset = new Settling(time, SOFT_RESET_NS, (isOver) => {
      if (!isOver) return;
      bank.set(DCTL, { softReset: 0 });
      this.setClocked(this.isClocked);
    });
    bank.add(DCFG).add(DEVTEN).add(DALEPENA).add(GRXFIFOSIZ);
    bank.add(DCTL, { write: (written) => this.onControl(written) });
    bank.add(DSTS, {
      read: () => ({
        speed: this.speed === 'high' ? Speed.high : Speed.full,
        frame: this.speed ? Math.floor(time.now / MICROFRAME_NS) % 2 ** 14 : 0,
        link: this.link,
        halted: Number(this.whyHalted !== undefined),
      }),
    });
    for (let index = 0; index < ENDPOINTS; index++) {
      bank.add(DEPCMDPAR0(index)).add(DEPCMDPAR1(index));
      bank.add(DEPCMD(index), { write: (written) => this.onCommand(index, written) });
      if (index % 2 === 1) bank.add(GTXFIFOSIZ(index >> 1));
    }

    const peripheral = () => (this.link === LinkState.disconnected ? undefined : this);
    this.plug = {
      get usb2() {
        return peripheral();
      },
      superSpeed: undefined,
      power: (cable) => {
        if (cable && this.cable) throw new RangeError('one USB device cannot be plugged into two ports');
        this.cable = cable;
        core.vbus.set(cable !== undefined);
      },
    };
  }

  get maxSpeed(): UsbSpeed {
    return this.bank.get(DCFG).speed === Speed.full ? 'full' : 'high';
  }

  get whyHalted(): string | undefined {
    if (!this.isClocked) return 'the controller gets no clock from its PHYs';
    return this.bank.get(DCTL).run ? undefined : 'the device controller is not started';
  }

  /** Why a host that sees the pull-up gets no answers. */
  get whyUnserved(): string | undefined {
    if (this.fault !== undefined) return `the device controller's DMA fails: ${this.fault}`;
    return this.events.count > 0 ? "nothing answers the device controller's interrupt" : undefined;
  }

  /** Without clocks, neither a soft reset nor an endpoint's command ends. */
  setClocked(isClocked: boolean): void {
    this.isClocked = isClocked;
    this.softReset.update(isClocked && this.bank.get(DCTL).softReset === 1);
  }

  loseState(): void {
    this.bank.reset();
    this.forgetTransfers();
  }

  /** The pull-up has reached a host, or no longer does. */
  setConnected(isConnected: boolean): void {
    this.link = isConnected ? LinkState.on : LinkState.disconnected;
    if (!isConnected && this.bank.get(DCTL).run) this.announce(DeviceEvent.disconnect);
    this.cable?.reconnect();
  }

  reset(speed: UsbSpeed): void {
    this.speed = speed;
    this.address = 0;
    this.link = LinkState.on;
    this.control?.reset();
    this.announce(DeviceEvent.reset);
    this.announce(DeviceEvent.connected);
  }

  disconnect(): void {
    this.speed = undefined;
    this.control?.reset();
  }

  suspend(isSuspended: boolean): void {
    const link = isSuspended ? LinkState.suspended : LinkState.on;
    if (!this.speed || link === this.link) return;
    this.link = link;
    this.announce(isSuspended ? DeviceEvent.suspend : DeviceEvent.wakeup);
  }

  setup(token: Token, packet: Uint8Array): 'ack' | 'silence' {
    if (token.endpoint !== 0 || packet.length !== 8) return 'silence';
    return this.answer(token, false, () => (this.controlPipe().setup(packet), 'ack' as const));
  }

  in(token: Token, length: number): Uint8Array | Refusal | 'babble' {
    const packet = this.transact(token, true, NO_BYTES, (endpoint, trbs) => endpoint.send(trbs));
    return typeof packet !== 'string' && packet.length > length ? 'babble' : packet;
  }

  out(token: Token, data: Uint8Array): number | Refusal {
    return this.transact(token, false, 0, (endpoint, trbs) => {
      const packet = data.subarray(0, endpoint.maxPacket);
      endpoint.receive(trbs, packet);
      return packet.length;
    });
  }

  private transact<T>(
    token: Token,
    isIn: boolean,
    empty: T,
    move: (endpoint: Endpoint, trbs: ReturnType<Endpoint['descriptor']>) => T,
  ): T | Refusal {
    return this.answer(token, isIn, (endpoint) => {
      if (token.endpoint === 0) return this.controlPipe().transact(endpoint, empty, (trbs) => move(endpoint, trbs));
      if (endpoint.isStalled) return 'stall';
      const trbs = endpoint.descriptor();
      return trbs.length > 0 ? move(endpoint, trbs) : endpoint.notReady();
    });
  }

  private answer<T>(token: Token, isIn: boolean, transaction: (endpoint: Endpoint) => T): T | 'silence' {
    const index = physicalEndpoint(token.endpoint, isIn);
    const endpoint = (this.bank.get(DALEPENA).enabled >>> index) & 1 ? this.endpoints[index] : undefined;
    if (!endpoint?.maxPacket || token.address !== this.address || token.speed !== this.speed) return 'silence';
    return this.attempt(() => transaction(endpoint)) ?? 'silence';
  }

  private endpoint(index: number): Endpoint {
    return (this.endpoints[index] ??= new Endpoint(index, this.core.dma, (event) => this.events.post(event)));
  }

  private controlPipe(): ControlPipe {
    const takeAddress = () => (this.address = this.bank.get(DCFG).address);
    return (this.control ??= new ControlPipe(this.endpoint(0), this.endpoint(1), takeAddress));
  }

  private onControl({ softReset, linkRequest }: FieldValues<typeof DCTL.fields>): void {
    if (softReset) this.forgetTransfers();
    if (linkRequest === LinkState.wakeHost && this.link === LinkState.suspended) {
      this.link = LinkState.on;
      this.cable?.resume();
    }
    this.core.onChange();
  }

  private onCommand(
    index: number,
    { command, active, interrupt, parameter }: FieldValues<ReturnType<typeof DEPCMD>['fields']>,
  ): void {
    // Only an update may be given without waiting for its end.
    if (!this.isClocked || (!active && command !== Command.update)) return;
    const status = this.execute(index, command, parameter) ? 0 : NO_RESOURCE;
    this.bank.set(DEPCMD(index), { active: 0, status, parameter: index });
    this.attempt(() => {
      const endpointEvent = EndpointEvent.commandDone;
      if (interrupt) this.events.post({ endpoint: index, endpointEvent, status, parameter: command << 8 });
      if (index < 2 && command === Command.start) this.controlPipe().advance();
    });
    this.cable?.wake();
  }

  private execute(index: number, command: number, parameter: number): boolean {
    const endpoint = this.endpoint(index);
    const [first, second] = [this.bank.get(DEPCMDPAR0(index)).value, this.bank.get(DEPCMDPAR1(index)).value];
    if (command === Command.start) return endpoint.start(addressOf({ high: first, low: second }));
    if (command === Command.update) endpoint.update();
    else if (command === Command.end) endpoint.end();
    else if (command === Command.setResource) endpoint.hasResource = true;
    else if (command === Command.stall && index < 2) this.controlPipe().stall();
    else if (command === Command.stall || command === Command.clearStall)
      endpoint.isStalled = command === Command.stall;
    else if (command === Command.configure) {
      endpoint.maxPacket = CONFIGURE0.decode(first).maxPacket;
      endpoint.events = CONFIGURE1.decode(second).events;
    } else if (command === Command.newConfiguration) {
      this.endpoints.slice(parameter).forEach((each) => (each.hasResource = false));
    }
    return true;
  }

  private announce(deviceEvent: number): void {
    if (!(this.bank.get(DEVTEN).events & (1 << deviceEvent))) return;
    this.attempt(() => this.events.post({ isOfDevice: 1, deviceEvent, parameter: this.link }));
  }

  private forgetTransfers(): void {
    this.endpoints = [];
    this.control = this.fault = undefined;
    this.address = 0;
    this.bank.set(DALEPENA, { enabled: 0 });
    this.events.reset();
  }

  /** Runs what takes DMA. Undefined if that fails. */
  private attempt<T>(action: () => T): T | undefined {
    try {
      return this.fault === undefined ? action() : undefined;
    } catch (error) {
      if (!(error instanceof DmaFault)) throw error;
      this.fault = error.message;
      return undefined;
    }
  }
}
