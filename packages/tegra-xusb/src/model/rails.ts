import type { DtNode } from '@sdk/dt';
import { nodeWithSupply } from '@sdk/regulator';
import type { Carrier, Signal } from '@sdk/sim';

/** What a supply can feed: the lanes of one kind, or the PLL of one SuperSpeed pad. */
export type Load = 'usb2' | 'usb3' | 'pcie' | 'sata';

/** By the bindings' descriptions of each supply. NVIDIA's kernels spell them with underscores. */
const FEEDS: Readonly<Record<Load, RegExp>> = {
  usb2: /^(avdd-usb|hvdd-usb|vclamp-usb|avdd-pll-(utmip|erefeut|nvhs-eutmip))$/,
  usb3: /^([adh]vddio-pex|hvdd-usb-ss|avddio-usb|avdd-pll-erefeut|pex-(dvdd|hvdd|pll-hvdd))$/,
  pcie: /^(avdd-pll-u?erefe|[ad]vdd-pex-pll|hvdd-pex-pll-e)$/,
  sata: /^(avdd-pll-u?erefe|hvdd-pex-pll-e|dvdd-sata-pll)$/,
};

/** The supply inputs of one block. One that the board does not name is taken to be wired to a rail that is on. */
export class Rails {
  private readonly inputs: { readonly name: string; readonly rail: Signal; readonly why: string }[] = [];

  constructor(private readonly onChange: () => void) {}

  attach(carrier: Carrier, node: DtNode, names: readonly string[]): void {
    for (const name of names) {
      const holder = nodeWithSupply(node, name);
      const rail = holder && carrier.rail(holder, `${name}-supply`);
      if (!rail) continue;
      this.inputs.push({ name: name.replaceAll('_', '-'), rail, why: `the ${name}-supply of ${node.name} is off` });
      rail.onChange(this.onChange);
    }
    this.onChange();
  }

  whyOff(load: Load): string | undefined {
    return this.inputs.find(({ name, rail }) => !rail.value && FEEDS[load].test(name))?.why;
  }
}
