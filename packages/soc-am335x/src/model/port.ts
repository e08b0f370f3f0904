import { MUSB_REGISTER_MAP } from '@sdk/musb';
import { MusbModel } from '@sdk/musb/model';
import { Net, RegisterBank, Settling, type Block, type Signal } from '@sdk/sim';
import { BUS_EVENTS, ENABLES, ENDPOINT_EVENTS, MODE, MUSB_CORE, REVISION, type PHY_CONTROL } from '../registers.js';

const PHY_START_UP_NS = 500_000;

/** One core, with its wrapper and its PHY. */
export class PortModel {
  readonly core: MusbModel;
  /** True while the board grounds the ID pin. */
  readonly idPin: Signal = new Net('ID grounded', false);
  /** Why the PHY carries nothing. */
  readonly gate = new Net<string | undefined>('PHY', 'its PHY is powered down');
  private readonly wrapper = new RegisterBank();
  private readonly enabled = ENABLES.map(() => 0);

  constructor(
    readonly block: Block,
    controlModule: RegisterBank,
    phyControl: (typeof PHY_CONTROL)[number],
  ) {
    const { wrapper } = this;
    const { time } = block.sim;
    const [interrupt, transceiverReady, idGrounded] = [
      new Net('events', false),
      new Net('PHY ready', false),
      new Net('A side', false),
    ];
    this.core = new MusbModel({ silicon: MUSB_CORE, time, interrupt, transceiverReady, idGrounded });
    interrupt.onChange((isHigh) => isHigh && this.takeEvents());

    const startUp = new Settling(time, PHY_START_UP_NS, (isReady) => {
      this.gate.set(isReady ? undefined : 'its PHY is powered down');
      transceiverReady.set(isReady);
    });
    controlModule.add(phyControl, {
      write: ({ powerDown, otgPowerDown }) => startUp.update(!powerDown && !otgPowerDown),
    });

    const updateId = () => {
      const { forceId, isB } = wrapper.get(MODE);
      idGrounded.set(forceId ? !isB : this.idPin.value);
    };
    this.idPin.onChange(updateId);
    // Linux keeps asking for a session, so DRVVBUS follows the ID pin.
    idGrounded.onChange(() => {
      wrapper.set(BUS_EVENTS, { driveVbus: 1 });
      this.updateInterrupt();
    });

    const write = () => this.updateInterrupt();
    wrapper.add(REVISION).add(MODE, { write: updateId }).add(ENDPOINT_EVENTS, { write }).add(BUS_EVENTS, { write });
    ENABLES.forEach(({ set, clear }, index) => {
      const read = () => ({ events: this.enabled[index]! });
      const enable = (events: number) => ((this.enabled[index] = events >>> 0), write());
      wrapper.add(set, { read, write: ({ events }) => enable(read().events | events) });
      wrapper.add(clear, { read, write: ({ events }) => enable(read().events & ~events) });
    });
    block.map('mc', this.core);
    block.map('control', wrapper);
  }

  /** Reading the core's flags clears them, so from then on only the wrapper has them. */
  private takeEvents(): void {
    const { core, wrapper } = this;
    const { INTRUSB, INTRTX, INTRRX } = MUSB_REGISTER_MAP;
    const take = ({ offset, width }: typeof INTRUSB) => core.read(offset, width);
    const [bus, tx, rx] = [take(INTRUSB), take(INTRTX), take(INTRRX)];
    const held = wrapper.get(ENDPOINT_EVENTS);
    wrapper.set(ENDPOINT_EVENTS, { tx: held.tx | tx, rx: held.rx | rx });
    wrapper.set(BUS_EVENTS, { bus: wrapper.get(BUS_EVENTS).bus | bus });
    this.updateInterrupt();
  }

  private updateInterrupt(): void {
    const pending = [ENDPOINT_EVENTS, BUS_EVENTS].map(({ offset }) => this.wrapper.read(offset, 32));
    this.block.interrupt().set(pending.some((events, index) => events & this.enabled[index]!));
  }
}
