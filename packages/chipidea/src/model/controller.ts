import type { AccessWidth, IoWindow } from '@sdk/core';
import { EhciModel } from '@sdk/ehci/model';
import { Net, RegisterBank, type Block, type Carrier, type Signal } from '@sdk/sim';
import type { UsbPort } from '@sdk/usb/model';
import { ControllerMode, CORE_SIZE, DCCPARAMS, EHCI_BASE, HCCPARAMS, ID, LAYOUTS, OTGSC } from '../registers.js';
import { PhyInterface, PORT_SPEEDS, USBCMD, type Layout } from '../registers.js';
import { wireBoard, type ChipIdeaBoard } from './board.js';
import { DeviceSide } from './device-side.js';

const CORE_ID = 5;
const MOST_ENDPOINTS = 16;

/** How a ChipIdea core is built and wired. */
export interface ChipIdeaModelOptions {
  /** `LAYOUTS.portsc` unless given. */
  readonly layout?: Layout;
  /** Where its PHY is; `utmi` unless given. The core has no clock while its port selects another interface. */
  readonly phyInterface?: 'utmi' | 'ulpi' | 'hsic';
  /** While it is false, no reset ends and the port is dead. */
  readonly phyClock: Signal;
  /** Why the PHY or the glue keeps the port off the bus in either role. */
  readonly gate?: Net<string | undefined>;
  /** For a core that can be a device, with endpoint 0. It needs the `portsc` layout. */
  readonly endpoints?: number;
  /** The minor number of a version 2 core, for its ID register. Without it, that reads as zero. */
  readonly revision?: number;
}

/** A ChipIdea core, with its block's first interrupt. The glue maps it, and resets it when the block loses its state. */
export class ChipIdeaModel implements IoWindow {
  /** Its port in the host role. */
  readonly port: UsbPort;

  private readonly layout: Layout;
  private readonly bank = new RegisterBank();
  private readonly ehci: EhciModel;
  private readonly device: DeviceSide | undefined;
  private readonly clocked: Signal = new Net('core clock', false);
  private readonly hostInterrupt: Signal = new Net('host interrupt', false);
  private readonly idGrounded: Signal = new Net('ID grounded', false);
  private readonly hostGate = new Net<string | undefined>('host gate', undefined);

  constructor(
    private readonly block: Block,
    private readonly options: ChipIdeaModelOptions,
  ) {
    const { layout = LAYOUTS.portsc, endpoints = 0, phyClock, gate } = options;
    if (endpoints > MOST_ENDPOINTS || (endpoints > 0 && layout !== LAYOUTS.portsc)) {
      throw new RangeError(`the device role needs the portsc layout, and has ${MOST_ENDPOINTS} endpoints at most`);
    }
    this.layout = layout;
    const dma = block.dma();
    const isFullSpeedOnly = () => this.bank.get(layout.PORT).forceFullSpeed === 1;
    this.ehci = new EhciModel({
      ...{ time: block.sim.time, dma, interrupt: this.hostInterrupt, ready: this.clocked, isFullSpeedOnly },
      ...{ ports: 1, hasTranslator: true, capabilityLength: layout.capabilityLength },
      onReset: () => {
        this.bank.set(layout.USBMODE, { mode: ControllerMode.idle });
        this.device?.clear();
      },
    });
    this.port = this.ehci.ports[0] as UsbPort;
    this.addRegisters();
    if (endpoints > 0) {
      const whyClosed = () => this.whyClosed('device');
      this.device = new DeviceSide({ dma, endpoints, isFullSpeedOnly, whyClosed });
      this.addOtg(this.device);
    }
    for (const net of [phyClock, gate]) net?.onChange(() => this.update());
    for (const net of [this.hostInterrupt, this.device?.interrupt]) net?.onChange(() => this.updateInterrupt());
    this.selectOwnPhy();
  }

  get isHost(): boolean {
    return this.mode === ControllerMode.host;
  }

  /** Back to the state at power-on. */
  reset(): void {
    this.bank.reset();
    this.ehci.reset();
    this.device?.clear();
    this.selectOwnPhy();
  }

  /** Adds the connector and the roles that the tree gives this controller. */
  attach(carrier: Carrier, board: ChipIdeaBoard = {}): void {
    const { block, port, hostGate: gate, idGrounded, device, options } = this;
    const phyInterface = options.phyInterface ?? 'utmi';
    wireBoard({ block, usb2: { name: 'usb2-0', port, gate }, idGrounded, device, phyInterface }, carrier, board);
  }

  read(offset: number, width: AccessWidth): number {
    if (offset >= CORE_SIZE) return 0;
    const own = this.bank.read(offset, width);
    if (offset < EHCI_BASE) return own;
    const device = this.deviceAt(offset);
    return (own | (device ? device.bank.read(offset, width) : this.ehci.read(offset - EHCI_BASE, width))) >>> 0;
  }

  write(offset: number, width: AccessWidth, value: number): void {
    if (offset < EHCI_BASE || offset >= CORE_SIZE) return;
    const resets = offset === USBCMD.offset && USBCMD.decode(value).reset === 1;
    const device = resets ? undefined : this.deviceAt(offset);
    this.bank.write(offset, width, value);
    if (device) device.bank.write(offset, width, value);
    else this.ehci.write(offset - EHCI_BASE, width, value);
    this.update();
  }

  private get mode(): number {
    return this.bank.get(this.layout.USBMODE).mode;
  }

  private deviceAt(offset: number): DeviceSide | undefined {
    return this.mode === ControllerMode.device && offset >= USBCMD.offset ? this.device : undefined;
  }

  private addRegisters(): void {
    const { layout, options } = this;
    const { endpoints = 0, revision } = options;
    const speed = () => this.device?.speed ?? this.ehci.speedOf(0) ?? 'full';
    this.bank
      .add(ID, {
        read: () => (revision === undefined ? {} : { id: CORE_ID, notId: 63 - CORE_ID, version: 2, revision }),
      })
      .add(HCCPARAMS, { read: () => ({ hasHostpc: Number(layout === LAYOUTS.hostpc) }) })
      .add(DCCPARAMS, { read: () => ({ endpoints, isDevice: Number(endpoints > 0), isHost: 1 }) })
      .add(layout.PORT, { read: () => ({ speed: PORT_SPEEDS.findIndex((each) => each === speed()) }) })
      .add(layout.USBMODE)
      .add(layout.TXFILLTUNING);
  }

  private addOtg({ hostPresent }: DeviceSide): void {
    const { bank, idGrounded } = this;
    bank.add(OTGSC, { read: () => ({ isIdHigh: Number(!idGrounded.value), hasSession: Number(hostPresent.value) }) });
    const latch = (change: 'idChange' | 'sessionChange') => () => {
      bank.set(OTGSC, { [change]: 1 });
      this.updateInterrupt();
    };
    idGrounded.onChange(latch('idChange'));
    hostPresent.onChange(latch('sessionChange'));
  }

  /** A core starts on its own PHY, except that HSIC must be selected. */
  private selectOwnPhy(): void {
    this.bank.set(this.layout.PORT, { interface: this.ownInterface });
    this.update();
  }

  private get ownInterface(): number {
    return this.options.phyInterface === 'ulpi' ? PhyInterface.ulpi : PhyInterface.utmi;
  }

  private whyClosed(role: 'host' | 'device'): string | undefined {
    const why = this.options.gate?.value ?? (this.clocked.value ? undefined : 'its PHY has no clock');
    return why ?? (this.mode === ControllerMode[role] ? undefined : `the controller is not in ${role} mode`);
  }

  private update(): void {
    const { phyClock, phyInterface } = this.options;
    const port = this.bank.get(this.layout.PORT);
    const isSelected = port.interface === this.ownInterface && port.hsic === Number(phyInterface === 'hsic');
    this.clocked.set(phyClock.value && isSelected);
    this.hostGate.set(this.whyClosed('host'));
    this.device?.update();
    this.updateInterrupt();
  }

  private updateInterrupt(): void {
    const otg = this.device && this.bank.get(OTGSC);
    const isOtg = otg && (otg.idChange & otg.idInterrupt || otg.sessionChange & otg.sessionInterrupt);
    this.block.interrupt().set(this.hostInterrupt.value || Boolean(isOtg || this.device?.interrupt.value));
  }
}
