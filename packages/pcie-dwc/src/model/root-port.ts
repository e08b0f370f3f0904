import type { IoWindow } from '@sdk/core';
import { joinAddress, Pci, type AspmState } from '@sdk/pci';
import { RootPortModel, type LinkState, type PortState } from '@sdk/pci/model';
import { Net, type Signal } from '@sdk/sim';
import { ASPM_EVENT, COUNTER_CONTROL, COUNTER_DATA, COUNTERS, MSI_ENABLE, MSI_GROUP_SIZE } from '../registers/core.js';
import { MSI_MASK, MSI_STATUS, MSI_TARGET, MSI_TARGET_HIGH } from '../registers/core.js';
import { PORT_LINK_CONTROL, SPEED_CONTROL } from '../registers/core.js';
import { REGION_TYPE } from '../registers/iatu.js';
import { DwcCoreModel, type DwcModelOptions } from './core.js';

const STATE_OF_EVENT = new Map<number, AspmState>([
  [ASPM_EVENT.txL0s, 'L0s'],
  [ASPM_EVENT.rxL0s, 'L0s'],
  [ASPM_EVENT.l1, 'L1'],
  [ASPM_EVENT.l1_1, 'L1.1'],
  [ASPM_EVENT.l1_2, 'L1.2'],
]);

/** How a DesignWare root port is built and wired to its glue. */
export interface DwcRootPortOptions extends DwcModelOptions {
  /** What the glue does with the link. */
  readonly state: () => Omit<PortState, 'width' | 'speedsUpItself'>;
  /** In groups of 32; one group unless given. */
  readonly msiVectors?: number;
  /** Where the capability with the event counters is, if it has them. */
  readonly countersOffset?: number;
  /** Set where the bit that asks for a change of speed also retrains a link that is up, and clears once that is done. */
  readonly clearsSpeedChange?: boolean;
}

/** The core as a root port. */
export class DwcRootPortModel extends DwcCoreModel {
  /** For `addPciSlot`. */
  readonly port: RootPortModel;
  readonly msi: Signal = new Net('MSI', false);
  /** High while any of INTA to INTD is. */
  readonly intx: Signal = new Net('INTx', false);
  /** A bit for each of INTA to INTD that is asserted. */
  readonly intxPins = new Net('INTx pins', 0);

  protected readonly own: RootPortModel;
  private readonly groups;
  private readonly clearsSpeedChange: boolean;

  constructor(options: DwcRootPortOptions) {
    super(options);
    const { portLogic } = this;
    this.own = this.port = new RootPortModel({
      ...options,
      state: () => {
        const { lanes, dataLink } = portLogic.get(PORT_LINK_CONTROL);
        const glue = options.state();
        return {
          ...glue,
          whyBlocked: glue.whyBlocked ?? (dataLink ? undefined : 'the data link layer is switched off'),
          width: (lanes + 1) >> 1,
          speedsUpItself: portLogic.get(SPEED_CONTROL).changeSpeed === 1,
        };
      },
      takeMessage: (address, data) => this.takeMessage(address, data),
      inbound: (address) => this.iatu.translate('inbound', address)?.address ?? address,
      onIntx: (pins) => {
        this.intx.set(pins !== 0);
        this.intxPins.set(pins);
      },
    });
    this.clearsSpeedChange = options.clearsSpeedChange ?? false;
    if (this.clearsSpeedChange) {
      this.port.link.state.onChange((state) => state === 'L0' && portLogic.set(SPEED_CONTROL, { changeSpeed: 0 }));
    }

    const onWrite = { write: () => this.updateMsi() };
    portLogic.add(MSI_TARGET).add(MSI_TARGET_HIGH);
    this.groups = Array.from({ length: (options.msiVectors ?? MSI_GROUP_SIZE) / MSI_GROUP_SIZE }, (_, index) => {
      const group = { enable: MSI_ENABLE(index), mask: MSI_MASK(index), status: MSI_STATUS(index) };
      portLogic.add(group.enable).add(group.mask, onWrite).add(group.status, onWrite);
      return group;
    });
    this.port.onReset(() => this.msi.set(false));
    if (options.countersOffset !== undefined) this.addCounters(options.countersOffset);
  }

  get linkState(): LinkState {
    return this.port.link.state.value;
  }

  update(): void {
    this.port.update();
  }

  outbound(cpuAddress: number): { target: IoWindow; offset: number } | undefined {
    const { port } = this;
    const translated = this.iatu.translate('outbound', cpuAddress);
    if (!translated) return undefined;
    const { type, address } = translated;
    if (type === REGION_TYPE.memory) return { target: port.space('memory'), offset: address };
    if (type === REGION_TYPE.io) return { target: port.space('io'), offset: address };

    // A type 0 request is for the far end of the link, and a type 1 for something beyond that.
    const bus = address >>> 24;
    if (type !== (bus === port.secondaryBus ? REGION_TYPE.config0 : REGION_TYPE.config1)) return undefined;
    const target = port.configAt({ bus, device: (address >> 19) & 31, function: (address >> 16) & 7 });
    return target && { target, offset: address % Pci.CONFIG_SIZE };
  }

  protected override onSpeedControl(): void {
    if (this.clearsSpeedChange && this.portLogic.get(SPEED_CONTROL).changeSpeed) this.port.retrain();
    else this.update();
  }

  private takeMessage(address: number, vector: number): boolean {
    const { portLogic } = this;
    if (address !== joinAddress(portLogic.get(MSI_TARGET).value, portLogic.get(MSI_TARGET_HIGH).value)) return false;
    const group = this.groups[Math.floor(vector / MSI_GROUP_SIZE)];
    if (!group) return true;
    const arrived = portLogic.get(group.enable).vectors & (1 << (vector % MSI_GROUP_SIZE));
    portLogic.set(group.status, { vectors: (portLogic.get(group.status).vectors | arrived) >>> 0 });
    this.updateMsi();
    return true;
  }

  private updateMsi(): void {
    const { portLogic } = this;
    this.msi.set(this.groups.some(({ status, mask }) => portLogic.get(status).vectors & ~portLogic.get(mask).vectors));
  }

  private addCounters(offset: number): void {
    const { config, link } = this.port;
    const bank = config.addCapability(Pci.EXTENDED.vendorSpecific, offset);
    /** What the link had counted when counting began. Undefined until it is enabled. */
    let origins: Map<AspmState, number> | undefined;
    const restart = () => new Map([...STATE_OF_EVENT.values()].map((state) => [state, link.entriesInto(state)]));
    bank.add(COUNTER_CONTROL, {
      write: ({ clear, enable }) => {
        if (origins ? clear === COUNTERS.clearAll : enable === COUNTERS.enableAll) origins = restart();
      },
    });
    bank.add(COUNTER_DATA, {
      read: () => {
        const { group, event } = bank.get(COUNTER_CONTROL);
        const state = group === COUNTERS.powerGroup ? STATE_OF_EVENT.get(event) : undefined;
        return { count: state && origins ? link.entriesInto(state) - (origins.get(state) ?? 0) : 0 };
      },
    });
    this.port.onReset(() => (origins = undefined));
  }
}
