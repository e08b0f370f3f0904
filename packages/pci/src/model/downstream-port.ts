import type { PortType } from '../host/function.js';
import { BRIDGE_CONTROL } from '../registers/header.js';
import { BridgeModel, type BridgeOptions } from './bridge.js';
import type { PciCard } from './card.js';
import type { FunctionModel } from './function.js';
import { LinkModel, type LinkTerms } from './link.js';
import type { Upstream } from './upstream.js';

/** What a controller does with its port at this moment. */
export interface PortState {
  /** Whether it is trying to train the link. */
  readonly isTraining: boolean;
  readonly perstAsserted: boolean;
  /** What else keeps the link down at its end: 'the reference clock is off'. */
  readonly whyBlocked?: string | undefined;
  /** How many lanes it is set to use; all that it has unless given. */
  readonly width?: number;
  /** False where the link stays at Gen 1 until it is retrained. */
  readonly speedsUpItself?: boolean;
  /** Whether the card may stop the reference clock through CLKREQ#, as the L1 substates need. */
  readonly honoursClkreq?: boolean;
}

/** What the board does to a link. */
export interface SlotState {
  readonly whyUnpowered?: string | undefined;
  /** Set while a GPIO holds the card in reset. */
  readonly perstAsserted?: boolean | undefined;
  /** For each lane that reaches the slot, in order: why it is dead, or undefined. Without it, they all work. */
  readonly lanes?: readonly (string | undefined)[] | undefined;
}

const widthWithin = (lanes: number) => (lanes < 1 ? 0 : 2 ** Math.floor(Math.log2(lanes)));

/** A bridge with a link below it, and room for one card. */
export class DownstreamPort extends BridgeModel {
  readonly link: LinkModel = new LinkModel((state) => {
    const ends = [this, ...(this.plugged?.functions ?? [])];
    const hasClock = state === 'L0s' || state === 'L1' || this.state().honoursClkreq === true;
    return hasClock && ends.every(({ express }) => express.allows(state));
  });
  /** @internal */
  slot: () => SlotState = () => ({});

  private plugged: PciCard | undefined;
  private stopWatching: (() => void) | undefined;
  private connected: PciCard | undefined;
  private wasTraining = false;
  /** How long each cause has blocked training, since that began or last succeeded. */
  private readonly blockers = new Map<string, number>();
  private blocker: { readonly why: string; readonly since: number } | undefined;

  constructor(
    options: BridgeOptions,
    type: PortType,
    private readonly state: () => PortState,
  ) {
    super(options, type);
    this.express.onControl = (retrain) => (retrain ? this.retrain() : this.update());
    this.link.state.onChange(() => this.followLink());
    this.onReset(() => this.update());
  }

  get card(): PciCard | undefined {
    return this.plugged;
  }

  /** A RangeError if the port is taken, or the card is in another. */
  plug(card: PciCard): void {
    if (this.plugged) throw new RangeError('the slot already has a card in it');
    if (card.isPlugged) throw new RangeError('the card is already in a slot');
    card.isPlugged = true;
    this.plugged = card;
    this.stopWatching = card.whyNotReady.onChange(() => this.update());
    this.update();
  }

  unplug(): void {
    const card = this.plugged;
    if (!card) return;
    this.stopWatching?.();
    this.plugged = undefined;
    card.isPlugged = false;
    card.isReleased.set(false);
    this.update();
    this.blockers.clear();
  }

  /** Call whenever something in its `PortState` may have changed. */
  update(): void {
    const [port, slot] = [this.state(), this.slot()];
    this.plugged?.isReleased.set(!port.perstAsserted && !slot.perstAsserted && slot.whyUnpowered === undefined);
    const why = this.whyDown(port, slot);
    const now = this.time?.now ?? 0;
    if (this.blocker) {
      const { why: old, since } = this.blocker;
      this.blockers.set(old, (this.blockers.get(old) ?? 0) + now - since);
    }
    if (port.isTraining && !this.wasTraining) this.blockers.clear();
    this.wasTraining = port.isTraining;
    this.blocker = port.isTraining && why !== undefined ? { why, since: now } : undefined;
    this.link.update(this.time, port.isTraining && why === undefined ? this.terms(port, slot) : undefined);
  }

  /** Takes a link that is up through Recovery, to the speed that both ends now allow. */
  retrain(): void {
    this.update();
    this.link.retrain();
  }

  /**
   * Why the card has no link, or fewer lanes than are wired. A controller that has given up has switched
   * everything off, so the answer is then what blocked it for longest while it tried.
   */
  whyDead(): string | undefined {
    if (!this.plugged) return undefined;
    const [port, slot] = [this.state(), this.slot()];
    const { status } = this.link;
    if (status) {
      const wired = this.terms(port, { lanes: slot.lanes?.map(() => undefined) })?.width ?? 0;
      return status.width < wired ? slot.lanes?.find(Boolean) : undefined;
    }
    if (port.isTraining) return this.whyDown(port, slot) ?? 'the link is still training';
    const [longest] = [...this.blockers].sort((one, other) => other[1] - one[1]);
    return longest?.[0] ?? 'the controller is not training the link';
  }

  /** @internal */
  override connect(upstream: Upstream | undefined, number?: number): void {
    super.connect(upstream, number);
    this.update();
  }

  protected devices(): readonly (readonly FunctionModel[])[] {
    return this.connected ? [this.connected.functions] : [];
  }

  protected override onTraffic(): void {
    this.link.wake();
  }

  protected override onBridgeControl(): void {
    this.update();
  }

  private whyDown(port: PortState, slot: SlotState): string | undefined {
    if (!this.plugged) return 'the slot is empty';
    const why = slot.whyUnpowered ?? port.whyBlocked ?? slot.lanes?.[0];
    if (why !== undefined) return why;
    if (slot.lanes?.length === 0) return 'no lane reaches the slot';
    if (port.perstAsserted || slot.perstAsserted) return 'PERST# is never released';
    if (this.express.isDisabled) return 'the link is disabled';
    if (this.config.header.get(BRIDGE_CONTROL).secondaryReset) return 'the bus is held in reset';
    if (this.terms(port, slot)?.width === 0) return 'the port is set to use no lane';
    return this.plugged.whyNotReady.value;
  }

  private terms({ width = Infinity, speedsUpItself = true }: PortState, { lanes }: SlotState): LinkTerms | undefined {
    const far = this.plugged?.functions[0].express.best;
    if (!far) return undefined;
    const near = this.express.best;
    const firstDead = lanes?.findIndex(Boolean) ?? -1;
    const live = firstDead >= 0 ? firstDead : (lanes?.length ?? Infinity);
    return {
      gen: Math.max(1, Math.min(near.gen, far.gen, this.express.targetGen)),
      width: widthWithin(Math.min(near.width, far.width, width, live)),
      speedsUpItself,
    };
  }

  private followLink(): void {
    const { status, state } = this.link;
    const card = status && this.plugged;
    const lost = card === this.connected ? undefined : this.connected;
    const found = card === this.connected ? undefined : card;
    this.connected = card;
    this.express.status = status && { ...status, isTraining: state.value === 'recovery' };
    for (const { express } of (card ?? lost)?.functions ?? []) express.status = this.express.status;

    for (const each of lost?.functions ?? []) each.connect(undefined);
    lost?.reset();
    if (found && this.upstream) {
      const upstream = this.passingUpTo(this.upstream);
      found.functions.forEach((each, number) => each.connect(upstream, number, found.functions.length > 1));
      this.blockers.clear();
    }
    (found ?? lost)?.isLinked.set(found !== undefined);
    this.upstream?.onIntxChange();
  }
}
