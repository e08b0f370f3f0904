import { DeviceError, type IoWindow } from '@sdk/core';
import { Net, RegisterBank, type Block, type Needs, type Signal } from '@sdk/sim';
import { barBase, FPCI_BAR0, FPCI_BAR2, FPCI_COMMAND, type Bar } from '../registers/fpci.js';
import { IPFS_CONFIGURATION, IPFS_INTERRUPT_MASK } from '../registers/fpci.js';
import type { ControllerVariant } from '../variants.js';

/** A controller's configuration space, which decides whether its other ranges answer. */
export class Fpci {
  readonly bank = new RegisterBank();
  private readonly ipfs: RegisterBank | undefined;
  private readonly passesInterrupt = new Net('interrupt through IPFS', true);

  constructor(
    private readonly block: Block,
    private readonly needs: Needs,
    { hasIpfs }: ControllerVariant,
    onChange?: () => void,
  ) {
    this.bank.add(FPCI_COMMAND, { write: onChange }).add(FPCI_BAR0).add(FPCI_BAR2);
    block.onStateLost(needs, () => this.bank.reset());
    if (!hasIpfs) return;

    const ipfs = (this.ipfs = new RegisterBank());
    const update = () => this.passesInterrupt.set(ipfs.get(IPFS_INTERRUPT_MASK).controller === 1);
    ipfs.add(IPFS_CONFIGURATION).add(IPFS_INTERRUPT_MASK, { write: update });
    block.map('ipfs', ipfs, needs);
    block.onStateLost(needs, () => (ipfs.reset(), update()));
    update();
  }

  /** The controller's own interrupt, which reaches `output` unless the bridge masks it. */
  interruptTo(output: Signal): Signal {
    const own = new Net(`${output.name} before IPFS`, false);
    const update = () => output.set(own.value && this.passesInterrupt.value);
    own.onChange(update);
    this.passesInterrupt.onChange(update);
    return own;
  }

  /** Puts the configuration space on the bus, as `target` shows it. */
  map(target: IoWindow = this.bank): void {
    this.mapWhile('fpci', 'ipfs', target, () => this.ipfs?.get(IPFS_CONFIGURATION).enableFpci !== 0);
  }

  get isBusMaster(): boolean {
    return this.bank.get(FPCI_COMMAND).busMaster === 1;
  }

  /** Puts `target` on the bus as the range `key`, for as long as `bar` points at that range. */
  mapBehind(bar: Bar, key: string, target: IoWindow): void {
    const { block, bank } = this;
    const range = block.description.regs?.find(({ name, label }) => key === (name ?? label));
    const base = barBase(bar, range?.address ?? 0);
    this.mapWhile(key, 'fpci', target, () => bank.get(FPCI_COMMAND).memory === 1 && bank.get(bar).base === base);
  }

  private mapWhile(key: string, opener: string, target: IoWindow, isOpen: () => boolean): void {
    const { block } = this;
    const check = () => {
      if (isOpen()) return;
      throw DeviceError.of('EFAULT', {
        id: 'xusb-range-not-decoded',
        message: `bus error: the "${key}" range of the ${block.name} block is accessed before its "${opener}" range has opened it`,
        fix: "compare this node's reg with the chip's address map",
        symptom: true,
      });
    };
    const guarded: IoWindow = {
      read: (offset, width) => (check(), target.read(offset, width)),
      write: (offset, width, value) => (check(), target.write(offset, width, value)),
    };
    block.map(key, guarded, this.needs);
  }
}

/** A partition's needs with its reset, on the chips where that is not hidden inside the power domain. */
export const withReset = (needs: Needs, reset: string, { hasIpfs }: ControllerVariant): Needs =>
  hasIpfs ? { ...needs, resets: [reset] } : needs;
