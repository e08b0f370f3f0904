import type { AccessWidth, IoWindow } from '@sdk/core';
import { RegisterBank, type DmaPort, type Signal, type VirtualTime } from '@sdk/sim';
import type { UsbPort } from '@sdk/usb/model';
import { BULK_CURRENT, BULK_HEAD, COMMAND_STATUS, CONTROL, CONTROL_CURRENT, CONTROL_HEAD } from '../registers.js';
import { DONE_HEAD, FM_INTERVAL, FM_NUMBER, HCCA, MOST_PORTS, PERIODIC_START, REVISION } from '../registers.js';
import { INTERRUPT_DISABLE, INTERRUPT_ENABLE, INTERRUPT_STATUS } from '../registers.js';
import { RH_DESCRIPTOR_A, RH_STATUS, State } from '../registers.js';
import { ListProcessor } from './lists.js';
import { RootPortModel } from './root-port.js';

/** The registers that only hold a value. */
const PLAIN = [HCCA, CONTROL_HEAD, CONTROL_CURRENT, BULK_HEAD, BULK_CURRENT, DONE_HEAD];

/** How an OHCI controller is built and wired. */
export interface OhciModelOptions {
  readonly time: VirtualTime;
  readonly dma: DmaPort;
  readonly interrupt: Signal;
  /** 1 to 15. */
  readonly ports: number;
  /** Its 48 MHz clock. While it is false, no reset ends, no frame passes and the ports are dead. */
  readonly ready?: Signal;
}

/** An OHCI controller. Map it on a block, and wire its ports to connectors. */
export class OhciModel implements IoWindow {
  readonly ports: readonly UsbPort[];

  private readonly bank = new RegisterBank();
  /** The root hub's registers, which a software reset leaves alone. */
  private readonly hub = new RegisterBank();
  private readonly rootPorts: readonly RootPortModel[];
  private readonly lists: ListProcessor;
  private hasFailed = false;

  constructor(private readonly options: OhciModelOptions) {
    const { time, dma, ports } = options;
    if (!Number.isInteger(ports) || ports < 1 || ports > MOST_PORTS) {
      throw new RangeError(`an OHCI controller has 1 to ${MOST_PORTS} ports, not ${ports}`);
    }
    this.addRegisters();
    this.addRootHubRegisters();
    this.lists = new ListProcessor({
      time,
      dma,
      bank: this.bank,
      listeners: () => this.rootPorts.flatMap(({ listener }) => listener ?? []),
      raise: (cause) => this.raise(cause),
      onUnrecoverable: () => {
        this.hasFailed = true;
        this.update();
        this.raise('unrecoverable');
      },
    });
    const owner = {
      time,
      isReady: () => this.isReady,
      isAlwaysPowered: () => this.hub.get(RH_DESCRIPTOR_A).isAlwaysPowered === 1,
      onChange: () => {
        if (this.hub.get(RH_STATUS).wakesOnConnect) this.wakeUp();
        this.raise('rootHub');
        this.lists.poke();
      },
      onWake: () => this.lists.poke(),
      onResume: () => this.wakeUp(),
    };
    this.rootPorts = Array.from({ length: ports }, (_, index) => new RootPortModel(this.hub, index, owner));
    this.ports = this.rootPorts.map(({ link }) => link);
    options.ready?.onChange(() => this.update());
  }

  /** Back to the state at power-on, as when the block's reset is asserted. */
  reset(): void {
    this.resetRootHub();
    this.bank.reset();
    this.hasFailed = false;
    this.update();
  }

  read(offset: number, width: AccessWidth): number {
    this.lists.catchUp();
    return this.bankAt(offset).read(offset, width);
  }

  write(offset: number, width: AccessWidth, value: number): void {
    this.lists.catchUp();
    this.bankAt(offset).write(offset, width, value);
    this.update();
  }

  private get isReady(): boolean {
    return this.options.ready?.value ?? true;
  }

  private bankAt(offset: number): RegisterBank {
    return offset < RH_DESCRIPTOR_A.offset ? this.bank : this.hub;
  }

  private addRegisters(): void {
    const { bank } = this;
    const enabled = () => INTERRUPT_ENABLE.encode(bank.get(INTERRUPT_ENABLE));
    const enable = (bits: number) => bank.set(INTERRUPT_ENABLE, INTERRUPT_ENABLE.decode(bits));
    for (const register of PLAIN) bank.add(register);
    bank
      .add(REVISION)
      .add(FM_INTERVAL)
      .add(FM_NUMBER)
      .add(PERIODIC_START)
      .add(CONTROL, {
        write: ({ state }, before) => {
          if (state === State.reset && before.state !== State.reset) this.resetRootHub();
        },
      })
      .add(COMMAND_STATUS, {
        write: (written, before) =>
          bank.set(
            COMMAND_STATUS,
            COMMAND_STATUS.decode(COMMAND_STATUS.encode(written) | COMMAND_STATUS.encode(before)),
          ),
      })
      .add(INTERRUPT_STATUS)
      .add(INTERRUPT_ENABLE, { write: (written) => enable(enabled() | INTERRUPT_ENABLE.encode(written)) })
      .add(INTERRUPT_DISABLE, {
        read: () => bank.get(INTERRUPT_ENABLE),
        write: (written) => enable(enabled() & ~INTERRUPT_ENABLE.encode(written)),
      });
  }

  private addRootHubRegisters(): void {
    const { hub } = this;
    hub.add(RH_DESCRIPTOR_A, { read: () => ({ ports: this.options.ports }) }).add(RH_STATUS, {
      write: ({ powerOn, powerOff, wakesOnConnect, clearWakesOnConnect }) => {
        if (wakesOnConnect || clearWakesOnConnect) hub.set(RH_STATUS, { wakesOnConnect });
        if (powerOn || powerOff) for (const port of this.rootPorts) port.setPower(powerOn === 1);
      },
    });
  }

  private resetRootHub(): void {
    this.hub.reset();
    for (const port of this.rootPorts) port.reset();
  }

  private update(): void {
    const { bank, isReady } = this;
    if (bank.get(COMMAND_STATUS).reset && isReady) {
      const { wakeupConnected } = bank.get(CONTROL);
      bank.reset();
      bank.set(CONTROL, { state: State.suspend, wakeupConnected });
      this.hasFailed = false;
    }
    this.lists.setRunning(isReady && !this.hasFailed && bank.get(CONTROL).state === State.operational);
    this.lists.poke();
    for (const port of this.rootPorts) port.setPower();
    this.updateInterrupt();
  }

  private wakeUp(): void {
    if (this.bank.get(CONTROL).state === State.suspend) this.raise('resume');
  }

  private raise(cause: keyof typeof INTERRUPT_STATUS.fields): void {
    this.bank.set(INTERRUPT_STATUS, { [cause]: 1 });
    this.updateInterrupt();
  }

  private updateInterrupt(): void {
    const enabled = this.bank.get(INTERRUPT_ENABLE);
    const pending = INTERRUPT_STATUS.encode(this.bank.get(INTERRUPT_STATUS)) & INTERRUPT_ENABLE.encode(enabled);
    this.options.interrupt.set(enabled.master === 1 && pending !== 0);
  }
}
