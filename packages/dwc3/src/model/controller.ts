import { Net, RegisterBank, Settling, type Block, type Carrier, type EntryKey, type Needs } from '@sdk/sim';
import type { Signal } from '@sdk/sim';
import type { UsbLink, UsbPort } from '@sdk/usb/model';
import { XhciModel } from '@sdk/xhci/model';
import { GCTL, GHWPARAMS0, GHWPARAMS3, GHWPARAMS7, GSNPSID, GSTS, GUSB2PHYCFG, GUSB3PIPECTL } from '../registers.js';
import { HARDWARE_MODES, OSTS, PortCapability, Product, XHCI_SIZE, type Dwc3Mode } from '../registers.js';
import { wireBoard, type Dwc3Board } from './board.js';
import { DeviceSide, ENDPOINTS } from './device/device-side.js';

const CONNECT_NS = 1_000_000;
/** The event buffer, the FIFOs and the device registers, which the device side owns. */
const isOfDeviceSide = (offset: number) => offset >= 0xc300 && offset < 0xcc00;

/** How a chip has built and wired a core. */
export interface Dwc3Options {
  /** The release of DWC_usb3, as GSNPSID has it: 0x300a for 3.00a. */
  readonly release: number;
  /** `dual-role` unless given. */
  readonly mode?: Dwc3Mode;
  /** What its registers need. An access without it is a bus error, and a reset or a loss of power clears them. */
  readonly needs: Needs;
  /** What else it needs to run, such as its reference clock. Without it, no reset ends and no port works. */
  readonly runsOn?: Needs;
  /** Says why the USB 2 PHY carries nothing, and is undefined while it does. Left out where no PHY is wired to the port. */
  readonly usb2?: Net<string | undefined>;
  /** The same for the SuperSpeed PHY. */
  readonly superSpeed?: Net<string | undefined>;
  /** True while the PHYs give the core the clocks that a soft reset needs. That reset comes before they are powered on. */
  readonly phyClocks?: Signal;
  /** For a core with a line for each side. Both are on the block's first unless given. */
  readonly interrupts?: { readonly host: EntryKey; readonly peripheral: EntryKey };
}

/** A DWC_usb3 core with one port, on the first range of its block. */
export class Dwc3Model {
  /** For a PHY that detects the cable: true while a device is in a dual-role socket, and so grounds its ID pin. */
  readonly idGrounded: Signal;
  /** For a PHY that detects the cable: true while a host is plugged in, and so drives VBUS. */
  readonly hostPresent: Signal;

  private readonly mode: Dwc3Mode;
  private readonly globals = new RegisterBank();
  private readonly xhci: XhciModel;
  private readonly deviceSide: DeviceSide;
  private readonly pullUp: Settling;
  private readonly isHost: Signal;
  private readonly unmet: readonly (() => string | undefined)[];
  private readonly links: Record<'usb2' | 'superSpeed', UsbLink | undefined>;
  private readonly gates = { usb2: closedGate('USB 2'), superSpeed: closedGate('SuperSpeed') };

  constructor(
    private readonly block: Block,
    private readonly options: Dwc3Options,
  ) {
    const { needs, runsOn = {}, usb2, superSpeed, phyClocks, interrupts = { host: 0, peripheral: 0 } } = options;
    const { time } = block.sim;
    const update = () => this.update();
    this.mode = options.mode ?? 'dual-role';
    this.idGrounded = new Net(`host cable of ${block.name}`, false);
    this.hostPresent = new Net(`device cable of ${block.name}`, false);
    this.isHost = new Net(`${block.name} is a host`, false);
    this.unmet = [block.unmet(needs), block.unmet(runsOn)];

    const [hostInterrupt, deviceInterrupt] = sharing(
      block.interrupt(interrupts.host),
      block.interrupt(interrupts.peripheral),
    );
    const dma = block.dma();
    const ports = { usb2Ports: 1, usb3Ports: 1 };
    this.xhci = new XhciModel({ time, dma, interrupt: hostInterrupt, ready: this.isHost, contextSize: 64, ...ports });
    this.deviceSide = new DeviceSide({
      time,
      dma,
      interrupt: deviceInterrupt,
      vbus: this.hostPresent,
      onChange: update,
    });
    this.pullUp = new Settling(time, CONNECT_NS, (isUp) => this.deviceSide.setConnected(isUp));
    const link = (name: string, [port]: readonly UsbPort[], gate: UsbLink['gate']) => port && { name, port, gate };
    this.links = {
      usb2: usb2 && link('usb2-0', this.xhci.usb2Ports, this.gates.usb2),
      superSpeed: superSpeed && link('usb3-0', this.xhci.usb3Ports, this.gates.superSpeed),
    };

    this.addGlobals();
    const windowAt = (offset: number) =>
      offset < XHCI_SIZE ? this.xhci : isOfDeviceSide(offset) ? this.deviceSide.bank : this.globals;
    block.map(
      0,
      {
        read: (offset, width) => windowAt(offset).read(offset, width),
        write: (offset, width, value) => windowAt(offset).write(offset, width, value),
      },
      needs,
    );
    block.onStateLost(needs, () => {
      this.globals.reset();
      this.deviceSide.loseState();
      update();
    });
    for (const each of [needs, runsOn]) block.watch(each, update);
    for (const net of [usb2, superSpeed, phyClocks, this.hostPresent]) net?.onChange(update);
    update();
  }

  /** For the second step of a subsystem's build: adds the socket and the roles that the tree gives the controller. */
  attach(carrier: Carrier, board: Dwc3Board = {}): void {
    const { block, mode, links, idGrounded, hostPresent, deviceSide } = this;
    const whyNoDevice = () => this.whyNoPullUp ?? deviceSide.whyUnserved;
    wireBoard({ block, mode, ...links, idGrounded, hostPresent, plug: deviceSide.plug, whyNoDevice }, carrier, board);
  }

  private addGlobals(): void {
    const write = () => this.update();
    const superSpeedPhy = Number(this.options.superSpeed !== undefined);
    this.globals
      .add(GCTL, { write })
      .add(GSTS, { read: () => ({ isHost: Number(this.role === 'host') }) })
      .add(GSNPSID, { read: () => ({ product: Product.usb3, release: this.options.release }) })
      .add(GHWPARAMS0, { read: () => ({ mode: HARDWARE_MODES.indexOf(this.mode), dataWidth: 64, addressWidth: 64 }) })
      .add(GHWPARAMS3, {
        read: () => ({ superSpeedPhy, highSpeedPhy: 1, endpoints: ENDPOINTS, inEndpoints: ENDPOINTS / 2 }),
      })
      .add(GHWPARAMS7, { read: () => ({ txDepth: 0x1000, rxDepth: 0x400 }) })
      .add(GUSB2PHYCFG, { write })
      .add(GUSB3PIPECTL, { write })
      // The socket's ID pin goes to a PHY or a GPIO, and never to the OTG block.
      .add(OSTS, { read: () => ({ isIdHigh: 1 }) });
  }

  private get role(): 'host' | 'peripheral' {
    if (this.mode !== 'dual-role') return this.mode;
    return this.globals.get(GCTL).capability === PortCapability.host ? 'host' : 'peripheral';
  }

  private get whyStopped(): string | undefined {
    const unmet = this.unmet[0]?.() ?? this.unmet[1]?.();
    if (unmet !== undefined) return `the controller cannot run while ${unmet}`;
    return this.globals.get(GCTL).softReset ? 'the controller is held in its soft reset' : undefined;
  }

  private whyClosed(link: 'usb2' | 'superSpeed', role: 'host' | 'peripheral'): string | undefined {
    const phy = this.options[link];
    const name = link === 'usb2' ? 'USB 2' : 'SuperSpeed';
    if (!phy) return `the controller has no ${name} PHY`;
    const isReset = this.globals.get(link === 'usb2' ? GUSB2PHYCFG : GUSB3PIPECTL).phyReset;
    if (isReset) return `the controller holds its ${name} PHY in reset`;
    return this.whyStopped ?? (this.role === role ? phy.value : `the controller is not in ${role} mode`);
  }

  private get whyNoPullUp(): string | undefined {
    return this.whyClosed('usb2', 'peripheral') ?? this.deviceSide.whyHalted;
  }

  private update(): void {
    const isRunning = this.whyStopped === undefined;
    this.isHost.set(isRunning && this.role === 'host');
    for (const link of ['usb2', 'superSpeed'] as const) this.gates[link].set(this.whyClosed(link, 'host'));
    this.deviceSide.setClocked(isRunning && (this.options.phyClocks?.value ?? true));
    this.pullUp.update(this.hostPresent.value && this.whyNoPullUp === undefined);
  }
}

const closedGate = (name: string) => new Net<string | undefined>(`${name} link`, 'the controller is off');

/** An output for each side. Where the two are on one line, it is high while either is. */
function sharing(host: Signal, device: Signal): [Signal, Signal] {
  if (host !== device) return [host, device];
  const sides: [Signal, Signal] = [new Net('host interrupt', false), new Net('device interrupt', false)];
  for (const side of sides) side.onChange(() => host.set(sides[0].value || sides[1].value));
  return sides;
}
