import { Alarm, type RegisterBank, type VirtualTime } from '@sdk/sim';
import { UsbPort, type UsbPeripheral } from '@sdk/usb/model';
import { PORT_COMMAND, PORT_STATUS } from '../registers.js';

const RESET_NS = 10_000_000;
const RESUME_NS = 20_000_000;

type StatusRegister = ReturnType<typeof PORT_STATUS>;
type Status = Partial<ReturnType<StatusRegister['decode']>>;

/** What a root port needs from its controller. */
export interface PortOwner {
  readonly time: VirtualTime;
  isReady(): boolean;
  isAlwaysPowered(): boolean;
  /** One of the port's change bits is set. */
  onChange(): void;
  onWake(): void;
  onResume(): void;
}

/** One root port, and its HcRhPortStatus. */
export class RootPortModel {
  readonly link: UsbPort;
  private readonly status: StatusRegister;
  /** Ends a reset or a resume, both of which the controller times. */
  private readonly signalling: Alarm;
  private isSwitchedOn = false;

  constructor(
    private readonly bank: RegisterBank,
    index: number,
    private readonly owner: PortOwner,
  ) {
    this.status = PORT_STATUS(index);
    this.signalling = new Alarm(owner.time, () => this.endSignalling());
    this.link = new UsbPort('full', {
      onConnection: () => {
        this.signalling.clear();
        this.change({ connectChange: 1, enabled: 0, suspended: 0, reset: 0 });
      },
      onWake: () => owner.onWake(),
      onResume: () => {
        this.resume();
        owner.onResume();
      },
    });
    const commands = PORT_COMMAND(index);
    bank.add(this.status, {
      read: () => ({
        connected: Number(this.link.peripheral !== undefined),
        lowSpeed: Number(this.link.speed === 'low'),
        power: Number(this.hasPower),
      }),
      write: (written) => this.obey(commands.decode(this.status.encode(written))),
    });
  }

  /** The device that the port carries traffic to. */
  get listener(): UsbPeripheral | undefined {
    const { enabled, suspended } = this.bank.get(this.status);
    return enabled && !suspended ? this.link.peripheral : undefined;
  }

  setPower(on = this.isSwitchedOn): void {
    this.isSwitchedOn = on;
    this.link.powered.set(this.hasPower && this.owner.isReady());
  }

  /** Back to the state at power-on. */
  reset(): void {
    this.setPower(false);
    this.signalling.clear();
    this.bank.set(this.status, this.status.decode(0));
  }

  private get hasPower(): boolean {
    return this.isSwitchedOn || this.owner.isAlwaysPowered();
  }

  private obey(command: ReturnType<ReturnType<typeof PORT_COMMAND>['decode']>): void {
    const { bank, status, owner } = this;
    if (command.powerOn || command.powerOff) this.setPower(command.powerOn === 1);
    if (command.disable) bank.set(status, { enabled: 0, suspended: 0 });
    if (command.resume) this.resume();
    if (!command.enable && !command.suspend && !command.reset) return;

    const { peripheral } = this.link;
    // This is how the driver learns that it has addressed an empty port.
    if (!peripheral) return this.change({ connectChange: 1 });
    if (command.enable) bank.set(status, { enabled: 1 });
    if (command.suspend && this.listener) {
      bank.set(status, { suspended: 1 });
      peripheral.suspend?.(true);
    }
    if (command.reset) {
      bank.set(status, { reset: 1, enabled: 0, suspended: 0 });
      this.signalling.ringBy(owner.time.now + RESET_NS);
    }
  }

  private resume(): void {
    if (this.bank.get(this.status).suspended) this.signalling.ringBy(this.owner.time.now + RESUME_NS);
  }

  private endSignalling(): void {
    const { peripheral, speed } = this.link;
    const { reset, suspended } = this.bank.get(this.status);
    if (!peripheral || !speed) return;
    if (reset) {
      peripheral.reset(speed);
      this.change({ reset: 0, enabled: 1, resetChange: 1 });
    } else if (suspended) {
      peripheral.suspend?.(false);
      this.change({ suspended: 0, suspendChange: 1 });
    }
  }

  private change(status: Status): void {
    this.bank.set(this.status, status);
    this.owner.onChange();
  }
}
