import type { RegisterBank } from '@sdk/sim';
import { ERROR_SOURCE, ROOT_CONTROL, ROOT_ERROR_COMMAND, ROOT_ERROR_STATUS, ROOT_STATUS } from '../registers/events.js';
import type { FunctionModel } from './function.js';
import type { EventMessage } from './upstream.js';

/** Where a root port collects PME and error messages. It signals them on its own INTx. */
export class RootEvents {
  /** The requesters whose PME waits for the last one to be acknowledged. */
  private waiting: number[] = [];

  constructor(
    private readonly port: FunctionModel,
    private readonly aer: RegisterBank,
  ) {
    const write = () => this.update();
    port.express.bank
      .add(ROOT_CONTROL, { write })
      .add(ROOT_STATUS, { write, read: () => ({ morePme: Number(this.waiting.length > 0) }) });
    aer.add(ROOT_ERROR_COMMAND, { write }).add(ROOT_ERROR_STATUS, { write }).add(ERROR_SOURCE);
    port.onReset(() => (this.waiting = []));
  }

  receive(requester: number, message: EventMessage): void {
    const { aer } = this;
    const before = aer.get(ROOT_ERROR_STATUS);
    if (message === 'pme') {
      if (!this.waiting.includes(requester)) this.waiting.push(requester);
    } else if (message === 'correctable') {
      if (!before.correctable) aer.set(ERROR_SOURCE, { correctable: requester });
      aer.set(ROOT_ERROR_STATUS, before.correctable ? { moreCorrectable: 1 } : { correctable: 1 });
    } else {
      if (!before.uncorrectable) aer.set(ERROR_SOURCE, { uncorrectable: requester });
      const first = { uncorrectable: 1, firstIsFatal: Number(message === 'fatal') };
      aer.set(ROOT_ERROR_STATUS, { [message]: 1, ...(before.uncorrectable ? { moreUncorrectable: 1 } : first) });
    }
    this.update();
  }

  private update(): void {
    const { bank } = this.port.express;
    const requester = bank.get(ROOT_STATUS).pme ? undefined : this.waiting.shift();
    if (requester !== undefined) bank.set(ROOT_STATUS, { requester, pme: 1 });

    const [enabled, seen] = [this.aer.get(ROOT_ERROR_COMMAND), this.aer.get(ROOT_ERROR_STATUS)];
    const hasError = (['correctable', 'nonFatal', 'fatal'] as const).some((kind) => enabled[kind] && seen[kind]);
    this.port.setIntx(hasError || (bank.get(ROOT_CONTROL).pmeInterrupt & bank.get(ROOT_STATUS).pme) === 1);
  }
}
