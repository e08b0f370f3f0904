import type { RegisterBank } from '@sdk/sim';
import type { LinkStatus, PortType } from '../host/function.js';
import type { AspmState } from '../host/link-control.js';
import { CAPABILITY, DEVICE_CAPABILITIES, DEVICE_CONTROL, EXPRESS_FLAGS, EXTENDED } from '../registers/capabilities.js';
import { FIRST_EXTENDED, L1SS_CAPABILITIES, L1SS_CONTROL, LINK_CAPABILITIES } from '../registers/capabilities.js';
import { LINK_CAPABILITIES_2, LINK_CONTROL, LINK_CONTROL_2 } from '../registers/capabilities.js';
import { LINK_STATUS, PORT_TYPE } from '../registers/capabilities.js';
import type { ConfigSpace } from './config-space.js';

/** The PCI Express capability of a simulated function. */
export interface ExpressOptions {
  /** The best that its end of the link can do. */
  readonly link: LinkStatus;
  /** Where the PCI Express capability is; 0x70 unless given. */
  readonly expressOffset?: number;
  /** Gives it power management at 0x40, and AER at 0x100. */
  readonly hasEvents?: boolean;
  /** Where the L1 substates are; unless given at 0x100, or at 0x140 after AER. */
  readonly substatesOffset?: number;
}

/** What one end of a link sees of it. */
export interface LinkView extends LinkStatus {
  readonly isTraining: boolean;
}

const PAYLOAD_256 = 1;
const AFTER_AER = 0x140;

/** The PCI Express and L1 substates capabilities: one end of a link. */
export class ExpressCapability {
  /** Set by the link. Undefined while that is down. */
  status: LinkView | undefined;
  /** Set by the link, at a port that leads down. */
  onControl: ((retrain: boolean) => void) | undefined;
  /** @internal */
  readonly bank: RegisterBank;
  private readonly silicon: LinkStatus;
  private readonly substates: RegisterBank;

  constructor(config: ConfigSpace, type: PortType, options: ExpressOptions) {
    const { link, expressOffset = 0x70, substatesOffset = options.hasEvents ? AFTER_AER : FIRST_EXTENDED } = options;
    const reportsActive = Number(type === 'rootPort' || type === 'downstreamPort');
    const bank = (this.bank = config.addCapability(CAPABILITY.express, expressOffset));
    bank
      .add(EXPRESS_FLAGS, { read: () => ({ version: 2, portType: PORT_TYPE[type] }) })
      .add(DEVICE_CAPABILITIES, { read: () => ({ maxPayload: PAYLOAD_256, roleBasedErrors: 1 }) })
      .add(DEVICE_CONTROL)
      .add(LINK_CAPABILITIES)
      .add(LINK_CONTROL, { write: ({ retrain }) => this.onControl?.(retrain === 1) })
      .add(LINK_STATUS, {
        read: () => {
          const { gen = 1, width = 0, isTraining = false } = this.status ?? {};
          return { gen, width, training: reportsActive & Number(isTraining), active: width > 0 ? reportsActive : 0 };
        },
      })
      .add(LINK_CAPABILITIES_2, { read: () => ({ gens: 2 ** Math.min(this.best.gen, link.gen) - 1 }) })
      .add(LINK_CONTROL_2);
    config.preset(bank, LINK_CAPABILITIES, { gen: link.gen, width: link.width, l0s: 1, l1: 1, reportsActive });
    config.preset(bank, LINK_CONTROL_2, { targetGen: link.gen });
    this.silicon = link;

    this.substates = config.addCapability(EXTENDED.l1Substates, substatesOffset);
    this.substates.add(L1SS_CAPABILITIES).add(L1SS_CONTROL);
    config.preset(this.substates, L1SS_CAPABILITIES, { supported: 1, l1_1: 1, l1_2: 1 });
  }

  /** What it advertises, limited to what the silicon supports. */
  get best(): LinkStatus {
    const { gen, width } = this.bank.get(LINK_CAPABILITIES);
    return { gen: Math.min(gen, this.silicon.gen), width: Math.min(width, this.silicon.width) };
  }

  get targetGen(): number {
    return this.bank.get(LINK_CONTROL_2).targetGen;
  }

  get isDisabled(): boolean {
    return this.bank.get(LINK_CONTROL).disable === 1;
  }

  /** Whether it both advertises the state and has it switched on. */
  allows(state: AspmState): boolean {
    if (state === 'L0s' || state === 'L1') {
      const name = state === 'L0s' ? 'l0s' : 'l1';
      return this.bank.get(LINK_CONTROL)[name] === 1 && this.bank.get(LINK_CAPABILITIES)[name] === 1;
    }
    const name = state === 'L1.1' ? 'l1_1' : 'l1_2';
    const { substates } = this;
    return this.allows('L1') && substates.get(L1SS_CONTROL)[name] === 1 && substates.get(L1SS_CAPABILITIES)[name] === 1;
  }
}
