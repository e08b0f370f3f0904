import type { AccessWidth, IoWindow } from '@sdk/core';
import type { LinkStatus } from '@sdk/pci';
import type { FunctionModel, LinkState } from '@sdk/pci/model';
import { Net, RegisterBank, Settling, type Block, type Signal } from '@sdk/sim';
import { ACK_FREQUENCY, CDM_CHECK, CDM_ERROR_OFFSET, DBI2, DEBUG0, DEBUG1, LTSSM } from '../registers/core.js';
import {
  MISC_CONTROL,
  PORT_LINK_CONTROL,
  PORT_LOGIC,
  SPEED_CONTROL,
  TIMER_CONTROL,
  VERSION,
} from '../registers/core.js';
import { REGION_SIZE, VIEWPORT, VIEWPORT_REGION } from '../registers/iatu.js';
import { IatuModel, type IatuOptions } from './iatu.js';
import { routed } from './routed.js';

const CDM_CHECK_NS = 10_000;

/** How a DesignWare core is built, in either mode. */
export interface DwcModelOptions {
  /** Its DMA goes through this block. */
  readonly block: Block;
  readonly vendorId: number;
  readonly deviceId: number;
  /** The best that it can do. */
  readonly link: LinkStatus;
  readonly iatu: IatuOptions;
  /** As its register gives it. Without it, Linux maps no window across a multiple of 4 GiB. */
  readonly version?: number;
  /** Set where the read-only fields of its configuration space can be written after a reset. */
  readonly startsUnlocked?: boolean;
  /** As for any function. */
  readonly hasEvents?: boolean;
  readonly substatesOffset?: number;
}

/** What the two modes of the core share: the DBI, the port logic and the iATU. */
export abstract class DwcCoreModel {
  readonly iatu: IatuModel;
  /** High from when the CDM check finds a mismatch until that is acknowledged. */
  readonly cdmMismatch: Signal = new Net('CDM mismatch', false);
  readonly dbi: IoWindow = {
    read: (offset, width) => (offset >= DBI2 ? 0 : this.partAt(offset).read(offset, width)),
    write: (offset, width, value) => this.writeDbi(offset, width, value),
  };

  /** A glue may add the registers that its chip has here, such as the way in to a PHY. */
  readonly portLogic = new RegisterBank();
  protected abstract readonly own: FunctionModel;
  private readonly cdmChecked: Settling;
  private readonly startsUnlocked: boolean;
  private upsetOffset: number | undefined;

  constructor({ block, iatu, version = 0, startsUnlocked = false }: DwcModelOptions) {
    this.startsUnlocked = startsUnlocked;
    this.iatu = new IatuModel(iatu);
    this.cdmChecked = new Settling(block.sim.time, CDM_CHECK_NS, (done) => done && this.checkCdm());
    this.portLogic
      .add(ACK_FREQUENCY)
      .add(TIMER_CONTROL)
      .add(MISC_CONTROL)
      .add(VERSION, { read: () => ({ text: version }) })
      .add(PORT_LINK_CONTROL, { write: () => this.update() })
      .add(SPEED_CONTROL, { write: () => this.onSpeedControl() })
      .add(DEBUG0, { read: () => ({ ltssm: LTSSM[this.linkState] }) })
      .add(DEBUG1, {
        read: () => ({
          linkUp: Number(this.isLinkUp),
          training: Number(this.linkState !== 'L0' && this.linkState !== 'detect'),
        }),
      })
      .add(CDM_ERROR_OFFSET)
      .add(CDM_CHECK, {
        write: ({ start }) => {
          this.cdmChecked.update(start === 1);
          this.cdmMismatch.set(this.portLogic.get(CDM_CHECK).mismatch === 1);
        },
      });
    this.portLogic.set(MISC_CONTROL, { readOnlyWritable: Number(startsUnlocked) });
  }

  abstract get linkState(): LinkState;

  get isLinkUp(): boolean {
    return this.linkState === 'L0' || this.linkState === 'recovery';
  }

  /** Call whenever what the glue tells the core may have changed. */
  abstract update(): void;

  /** What an outbound region makes of a CPU address. Undefined if none holds it. */
  abstract outbound(address: number): { readonly target: IoWindow; readonly offset: number } | undefined;

  /** What to map on the range at `base` through which the CPU reaches the link. */
  aperture(base: number): IoWindow {
    return routed(base, (address) => this.outbound(address));
  }

  /** Makes a register differ from its second copy, as a particle strike would. Only the CDM check can tell. */
  upset(offset: number): void {
    this.upsetOffset = offset;
    if (this.cdmChecked.ready && this.portLogic.get(CDM_CHECK).continuous) this.checkCdm();
  }

  reset(): void {
    this.portLogic.reset();
    this.portLogic.set(MISC_CONTROL, { readOnlyWritable: Number(this.startsUnlocked) });
    this.iatu.reset();
    this.upsetOffset = undefined;
    this.cdmChecked.update(false);
    this.cdmMismatch.set(false);
    this.own.reset();
  }

  protected get isUnlocked(): boolean {
    return this.portLogic.get(MISC_CONTROL).readOnlyWritable === 1;
  }

  protected onSpeedControl(): void {
    this.update();
  }

  protected writeDbi(offset: number, width: AccessWidth, value: number): void {
    if (offset >= DBI2) return;
    const part = this.partAt(offset);
    if (part === this.own.config && this.isUnlocked) this.own.config.overwrite(offset, width, value);
    else part.write(offset, width, value);
  }

  private partAt(offset: number): IoWindow {
    if (offset >= VIEWPORT.offset && offset < VIEWPORT_REGION + REGION_SIZE) return this.iatu.viewport;
    return offset >= PORT_LOGIC.start && offset < PORT_LOGIC.end ? this.portLogic : this.own.config;
  }

  private checkCdm(): void {
    const offset = this.upsetOffset;
    this.upsetOffset = undefined;
    this.portLogic.set(CDM_CHECK, { complete: 1 });
    if (offset === undefined) return;
    this.portLogic.set(CDM_CHECK, { mismatch: 1 });
    this.portLogic.set(CDM_ERROR_OFFSET, { offset });
    this.cdmMismatch.set(true);
  }
}
