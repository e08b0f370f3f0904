import { RegisterBank, type Block } from '@sdk/sim';
import { hotResetClientsOf, type HotResetChip, type HotResetClient } from '../hot-reset-clients.js';
import { CLIENT_CTRL, CLIENT_HOTRESETN, FLUSH, OUTSTANDING_REQUESTS } from '../registers.js';
import { MemoryClient } from './memory-client.js';

/** How the memory controller's clients connect to the rest of the chip. */
export interface HotResetWiring {
  /** The clock-and-reset controller, whose outputs clock and reset the clients' modules. */
  readonly car: Block;
  /** The client that the DMA of each modelled block goes through: `{ 'xusb-host': 'XUSB_HOST' }`. */
  readonly masters?: Readonly<Record<string, string>>;
}

/** The memory controller of Tegra20 to Tegra210. Reset output `id` is asserted while that client's DMA is blocked. */
export class HotResetModel {
  private readonly bank = new RegisterBank();
  private readonly clients: readonly HotResetClient[];
  private readonly ports = new Map<string, MemoryClient>();
  private readonly car: Block;

  constructor(
    private readonly block: Block,
    private readonly chip: HotResetChip,
    { car, masters = {} }: HotResetWiring,
  ) {
    this.car = car;
    this.clients = hotResetClientsOf(chip);
    if (chip === 'tegra20') this.addTegra20Registers();
    else this.addFlushRegisters();
    this.driveOutputs();
    block.map(0, this.bank);

    const wired = new Map(
      Object.entries(masters).filter(([, name]) => this.clients.some((each) => each.name === name)),
    );
    block.sim.guardDma((master, address, length, access) => {
      const name = wired.get(master.block);
      if (name !== undefined) this.client(name).pass(address, length, access);
      return address;
    });
  }

  /** A client's port, by the end of its `TEGRA…_MC_RESET_` macro, to stand in for a module that has no model. */
  client(name: string): MemoryClient {
    const known = this.ports.get(name);
    if (known) return known;
    const client = this.clients.find((each) => each.name === name);
    if (!client) throw new RangeError(`${this.chip} has no memory client ${name}`);
    const output = this.block.resetOutput(this.clients.indexOf(client));
    const port = new MemoryClient(this.block, this.car, client, () => output.value);
    this.ports.set(name, port);
    return port;
  }

  private addTegra20Registers(): void {
    const write = () => this.driveOutputs();
    this.bank.add(CLIENT_CTRL, { write }).add(CLIENT_HOTRESETN, { write });
    for (const client of this.clients) {
      const register = OUTSTANDING_REQUESTS(client.bit);
      this.bank.add(register, {
        read: () => ({ count: Math.min(this.outstanding(client), register.fields.count.max) }),
      });
    }
  }

  private addFlushRegisters(): void {
    for (const [index, { enable, done }] of FLUSH.entries()) {
      const clients = this.clients.filter(({ bit }) => bit >> 5 === index);
      if (clients.length === 0) continue;
      const drained = () => clients.filter((client) => this.isBlocked(client) && this.outstanding(client) === 0);
      this.bank
        .add(enable, { write: () => this.driveOutputs() })
        .add(done, { read: () => ({ clients: drained().reduce((mask, { bit }) => mask + 2 ** (bit % 32), 0) }) });
    }
  }

  private outstanding({ name }: HotResetClient): number {
    return this.ports.get(name)?.outstanding ?? 0;
  }

  private isBlocked({ bit }: HotResetClient): boolean {
    const { bank } = this;
    const blocked =
      this.chip === 'tegra20'
        ? ~(bank.get(CLIENT_CTRL).clients & bank.get(CLIENT_HOTRESETN).clients)
        : bank.get(FLUSH[bit < 32 ? 0 : 1].enable).clients;
    return ((blocked >>> (bit % 32)) & 1) === 1;
  }

  private driveOutputs(): void {
    for (const [id, client] of this.clients.entries()) this.block.resetOutput(id).set(this.isBlocked(client));
  }
}
