import type { AccessWidth, IoWindow } from '@sdk/core';
import { RegisterBank, Settling, type DmaPort, type Signal, type VirtualTime } from '@sdk/sim';
import type { UsbSpeed } from '@sdk/usb';
import type { Token, UsbPeripheral, UsbPort } from '@sdk/usb/model';
import { PAGE, targetOf } from '../descriptors.js';
import { ASYNCLISTADDR, CAPLENGTH, CONFIGFLAG, FRINDEX, HCSPARAMS, PERIODICLISTBASE } from '../registers.js';
import { USBCMD, USBINTR, USBSTS } from '../registers.js';
import { RootPortModel } from './root-port.js';
import { MICROFRAME_NS, ScheduleWalker } from './schedules.js';

const VERSION = 0x100;
const MOST_PORTS = 15;
const RESET_NS = 10_000;

type Cause = keyof typeof USBINTR.fields;

/** How an EHCI controller is built and wired. */
export interface EhciModelOptions {
  readonly time: VirtualTime;
  readonly dma: DmaPort;
  readonly interrupt: Signal;
  /** 1 to 15. */
  readonly ports: number;
  /** Where the operational registers start; 0x10 unless given. */
  readonly capabilityLength?: number;
  /** An embedded transaction translator lets the root ports run low- and full-speed devices too. */
  readonly hasTranslator?: boolean;
  /** The PHY's clock. While it is false, no reset ends, the controller stays halted and its ports are dead. */
  readonly ready?: Signal;
  /** For a vendor's bit that keeps the ports from chirping. Asked at each port reset. */
  readonly isFullSpeedOnly?: () => boolean;
  /** Called when software resets the controller, for the vendor's registers that this clears. */
  readonly onReset?: () => void;
}

/** An EHCI controller, from its capability registers on. Map it on a block, and wire its ports to connectors. */
export class EhciModel implements IoWindow {
  readonly ports: readonly UsbPort[];
  /** For each port: true while CONFIGFLAG or its Port Owner bit routes it to the companion controller. */
  readonly companionOwns: readonly Signal[];

  private readonly capabilities = new RegisterBank();
  private readonly bank = new RegisterBank();
  private readonly operational: number;
  private readonly rootPorts: readonly RootPortModel[];
  private readonly walker: ScheduleWalker;
  private readonly resetDone: Settling;
  private isRunning = false;

  constructor(private readonly options: EhciModelOptions) {
    const { time, ports, capabilityLength = 0x10, hasTranslator = false } = options;
    if (!Number.isInteger(ports) || ports < 1 || ports > MOST_PORTS) {
      throw new RangeError(`an EHCI controller has 1 to ${MOST_PORTS} ports, not ${ports}`);
    }
    const { bank } = this;
    this.operational = capabilityLength;
    this.capabilities
      .add(CAPLENGTH, { read: () => ({ length: capabilityLength, version: VERSION }) })
      .add(HCSPARAMS, { read: () => ({ ports, switchesPower: 1 }) });
    this.addOperationalRegisters();
    this.resetDone = new Settling(time, RESET_NS, (done) => {
      if (!done) return;
      bank.set(USBCMD, { reset: 0 });
      this.update();
    });

    this.walker = this.createWalker();
    const portOwner = {
      hasTranslator,
      isConfigured: () => hasTranslator || bank.get(CONFIGFLAG).configured === 1,
      isReady: () => this.isReady,
      isFullSpeedOnly: () => options.isFullSpeedOnly?.() ?? false,
      now: () => time.now,
      onConnection: () => {
        this.raise('portChange');
        this.poke();
      },
      onWake: () => this.poke(),
      onResume: () => this.raise('portChange'),
    };
    this.rootPorts = Array.from({ length: ports }, (_, index) => new RootPortModel(bank, index, portOwner));
    this.ports = this.rootPorts.map(({ link }) => link);
    this.companionOwns = this.rootPorts.map(({ companionOwns }) => companionOwns);
    options.ready?.onChange(() => this.update());
  }

  /** The speed of a root port, which counts from 0; undefined unless it is enabled. */
  speedOf(port: number): UsbSpeed | undefined {
    return this.rootPorts[port]?.speed;
  }

  /** Back to the state at power-on, as when the block's reset is asserted. */
  reset(): void {
    this.bank.reset();
    this.update();
    // The ports have just lost their devices, which is not reported after a reset.
    this.bank.reset();
    this.updateInterrupt();
  }

  read(offset: number, width: AccessWidth): number {
    if (offset < this.operational) return this.capabilities.read(offset, width);
    this.poke();
    return this.bank.read(offset - this.operational, width);
  }

  write(offset: number, width: AccessWidth, value: number): void {
    if (offset < this.operational) return;
    this.bank.write(offset - this.operational, width, value);
    this.updateInterrupt();
    this.poke();
  }

  private get isReady(): boolean {
    return this.options.ready?.value ?? true;
  }

  private addOperationalRegisters(): void {
    const { bank, options } = this;
    bank
      .add(USBCMD, {
        write: ({ reset }, before) => {
          if (reset && !before.reset) {
            this.reset();
            options.onReset?.();
          }
          if (reset || before.reset) bank.set(USBCMD, { reset: 1, run: 0 });
          this.update();
        },
      })
      .add(USBSTS, {
        read: () => {
          const { asyncEnable, periodicEnable } = bank.get(USBCMD);
          return this.isRunning ? { halted: 0, asyncOn: asyncEnable, periodicOn: periodicEnable } : { halted: 1 };
        },
      })
      .add(USBINTR)
      .add(FRINDEX, {
        read: () => ({ microframe: this.isRunning ? Math.floor(options.time.now / MICROFRAME_NS) % 2 ** 14 : 0 }),
      })
      .add(PERIODICLISTBASE)
      .add(ASYNCLISTADDR)
      .add(CONFIGFLAG, { write: () => this.update() });
  }

  private createWalker(): ScheduleWalker {
    const { bank } = this;
    return new ScheduleWalker({
      time: this.options.time,
      dma: this.options.dma,
      listenersOf: (token) => this.listenersOf(token),
      raise: (cause) => this.raise(cause),
      asyncList: () => (bank.get(USBCMD).asyncEnable ? targetOf(bank.get(ASYNCLISTADDR).address) : undefined),
      frameList: () =>
        bank.get(USBCMD).periodicEnable ? (bank.get(PERIODICLISTBASE).address & -PAGE) >>> 0 : undefined,
      onAsyncPass: () => {
        if (!bank.get(USBCMD).doorbell) return;
        bank.set(USBCMD, { doorbell: 0 });
        this.raise('asyncAdvance');
      },
      onSystemError: () => {
        bank.set(USBCMD, { run: 0 });
        this.update();
        this.raise('systemError');
      },
    });
  }

  /** A slow token that names no hub goes through the embedded translator; any other goes out at high speed. */
  private listenersOf(token: Token): UsbPeripheral[] {
    const isEmbedded = token.speed !== 'high' && !token.translator;
    return this.rootPorts.flatMap(({ speed, link, isSuspended }) =>
      speed && !isSuspended && link.peripheral && (speed !== 'high') === isEmbedded ? link.peripheral : [],
    );
  }

  private update(): void {
    const { run, reset } = this.bank.get(USBCMD);
    this.resetDone.update(reset === 1 && this.isReady);
    this.isRunning = run === 1 && this.isReady;
    if (this.isRunning) this.walker.poke();
    else this.walker.stop();
    for (const port of this.rootPorts) port.update();
  }

  private poke(): void {
    if (this.isRunning) this.walker.poke();
  }

  private raise(cause: Cause): void {
    this.bank.set(USBSTS, { [cause]: 1 });
    this.updateInterrupt();
  }

  private updateInterrupt(): void {
    const { bank } = this;
    this.options.interrupt.set((USBSTS.encode(bank.get(USBSTS)) & USBINTR.encode(bank.get(USBINTR))) !== 0);
  }
}
