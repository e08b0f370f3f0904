import { Net, type VirtualTime } from '@sdk/sim';
import type { LinkStatus } from '../host/function.js';
import type { AspmState } from '../host/link-control.js';

/** A state of the link training state machine (LTSSM). */
export type LinkState = 'detect' | 'polling' | 'configuration' | 'L0' | 'recovery';

/** How long each step of training takes. */
const DURATION_NS = { detect: 1_000_000, polling: 500_000, configuration: 100_000, recovery: 200_000 };
/** How long a link must be idle before it enters each state. */
const IDLE_NS: Readonly<Record<AspmState, number>> = { L0s: 7000, L1: 64_000, 'L1.1': 100_000, 'L1.2': 100_000 };

/** What the two ends and the lanes between them allow at this moment. */
export interface LinkTerms extends LinkStatus {
  /** Whether it goes on to `gen` without being told to retrain. */
  readonly speedsUpItself: boolean;
}

/** The training state machine of one link. It reaches L0 at Gen 1, and changes speed through Recovery. */
export class LinkModel {
  readonly state = new Net<LinkState>('LTSSM', 'detect');
  private trained: LinkStatus | undefined;
  private terms: LinkTerms | undefined;
  private time: VirtualTime | undefined;
  private cancel: (() => void) | undefined;
  private idleSince = 0;
  private readonly entered = new Set<AspmState>();
  private readonly entries: Record<AspmState, number> = { L0s: 0, L1: 0, 'L1.1': 0, 'L1.2': 0 };

  /** @internal */
  constructor(private readonly allows: (state: AspmState) => boolean) {}

  /** Undefined while it is down. It stays up through Recovery. */
  get status(): LinkStatus | undefined {
    return this.trained;
  }

  /** How often it has entered a low-power state. */
  entriesInto(state: AspmState): number {
    this.countIdleStates();
    return this.entries[state];
  }

  /** @internal `terms` is undefined while anything that training needs is missing. */
  update(time: VirtualTime | undefined, terms: LinkTerms | undefined): void {
    const before = this.terms;
    this.time = time;
    this.terms = terms;
    if (terms?.width === before?.width) return;
    this.trained = undefined;
    this.enter('detect');
  }

  /** @internal */
  retrain(): void {
    if (this.state.value === 'L0') this.enter('recovery');
  }

  /** @internal A packet crosses, which brings the link back to L0. */
  wake(): void {
    this.countIdleStates();
    this.entered.clear();
    this.idleSince = this.time?.now ?? 0;
  }

  /** Idle states are worked out when they end or are asked for, so that an idle link sets no alarm. */
  private countIdleStates(): void {
    const idle = (this.time?.now ?? 0) - this.idleSince;
    if (this.state.value !== 'L0' || idle < IDLE_NS.L0s) return;
    for (const state of ['L0s', 'L1', this.allows('L1.2') ? 'L1.2' : 'L1.1'] as const) {
      if (idle < IDLE_NS[state] || this.entered.has(state) || !this.allows(state)) continue;
      this.entered.add(state);
      this.entries[state]++;
    }
  }

  private enter(state: LinkState): void {
    this.cancel?.();
    const { terms } = this;
    const isWaiting = state === 'L0' || !terms;
    this.cancel = isWaiting ? undefined : this.time?.after(DURATION_NS[state], () => this.leave(state));
    this.idleSince = this.time?.now ?? 0;
    this.state.set(state);
  }

  private leave(state: Exclude<LinkState, 'L0'>): void {
    if (!this.terms) return;
    if (state === 'detect') return this.enter('polling');
    if (state === 'polling') return this.enter('configuration');
    const { gen, width, speedsUpItself } = this.terms;
    this.trained = { gen: state === 'recovery' ? gen : 1, width };
    this.enter('L0');
    if (state === 'configuration' && speedsUpItself && gen > 1) this.retrain();
  }
}
