import { ClockSource, type ClockOps } from '@sdk/clock';
import { DeviceError, listOf, UseCount, type Device, type RegisterWindow } from '@sdk/core';
import { dividedRate, divisorFor, type CarClock, type Mux } from '../clock-tree.js';
import { ENABLE_BANKS, lineIn } from '../registers.js';
import { clockNamed, type CarVariant } from '../variants.js';
import { pllOps } from './pll.js';

/** The controller's clocks, each set up when it is first asked for. */
export class CarClocks {
  private readonly sources = new Map<string, ClockSource>();
  private readonly gates = new Map<number, UseCount>();

  constructor(
    private readonly device: Device,
    private readonly regs: RegisterWindow,
    private readonly variant: CarVariant,
  ) {}

  named(name: string): ClockSource {
    let source = this.sources.get(name);
    if (!source) {
      const clock = clockNamed(this.variant, name);
      source = new ClockSource(this.device, name, { ...this.rateOps(clock), ...this.gateOps(clock) });
      this.sources.set(name, source);
    }
    return source;
  }

  private rateOps({ name, hz, pll, mux, parent, divideBy = 1, tunesParent }: CarClock): ClockOps {
    if (hz !== undefined) return { rate: () => hz };
    if (pll) return { ...pllOps(this.regs, name, pll, this.variant.referenceHz), parent: () => this.named('pll_ref') };
    if (mux) return this.muxOps(name, mux);
    // Its mux is not modelled, so no parent can be called wrong.
    if (parent === undefined) return { rate: () => this.named('clk_m').rate, setParent: () => {} };

    const source = this.named(parent);
    const { roundRate, setRate } = source.ops;
    return {
      parent: () => source,
      rate: () => Math.floor(source.rate / divideBy),
      ...(tunesParent &&
        roundRate &&
        setRate && {
          roundRate: (asked) => Math.floor(roundRate(asked * divideBy) / divideBy),
          setRate: (asked) => setRate(asked * divideBy),
        }),
    };
  }

  private muxOps(name: string, mux: Mux): ClockOps {
    const { regs } = this;
    const parent = () => this.named(mux.parents[regs.read(mux.register).parent] ?? 'clk_m');
    const setParent = (source: ClockSource) => {
      const choice = Object.entries(mux.parents).find(([, each]) => this.sources.get(each) === source);
      if (!choice) {
        const parents = listOf(Object.values(mux.parents), 'or');
        throw new DeviceError('EINVAL', `clock ${name} runs from ${parents}, not from ${source.name}`);
      }
      regs.modify(mux.register, { parent: Number(choice[0]) });
    };
    const [initialParent, initialHz] = mux.initial;
    setParent(this.named(initialParent));
    if (initialHz === undefined) return { parent, setParent };

    const setRate = (hz: number) => regs.modify(mux.register, { divisor: divisorFor(mux, parent().rate, hz) });
    setRate(initialHz);
    return {
      parent,
      setParent,
      setRate,
      rate: () => dividedRate(parent().rate, regs.read(mux.register).divisor),
      roundRate: (hz) => dividedRate(parent().rate, divisorFor(mux, parent().rate, hz)),
    };
  }

  private gateOps({ gate, output }: CarClock): ClockOps {
    const { regs, device } = this;
    if (output) return { enable: () => regs.modify(output, { on: 1 }), disable: () => regs.modify(output, { on: 0 }) };
    if (gate === undefined) return {};
    let release: (() => void) | undefined;
    return { enable: () => void (release = this.gate(gate).use(device.scope)), disable: () => release?.() };
  }

  private gate(line: number): UseCount {
    const { set, clear, mask } = lineIn(ENABLE_BANKS, line);
    const gate =
      this.gates.get(line) ??
      new UseCount(this.device.kernel, `clock gate ${line}`, {
        start: () => this.regs.writeRaw(set, mask),
        stop: () => this.regs.writeRaw(clear, mask),
      });
    this.gates.set(line, gate);
    return gate;
  }
}
