import { IDS_PER_PORT, lineName, PortTable } from './ports.js';
import { variantOf } from './variants.js';

/** The names of one controller's lines, to and from the first cell of a specifier. */
export interface LineNames {
  /** Every line, in the order of their numbers. */
  readonly all: readonly string[];
  /** `PA.00`; undefined for a number that is no line. */
  nameOf(id: number): string | undefined;
  /** Also takes the manuals' spellings, `PCC.3`, `PCC3` and `GPIO_PCC3`, in either case. */
  idOf(name: string): number | undefined;
}

/** Before Tegra186, ports run from A to Z and on from AA, BB, and each has eight lines. */
const EVEN_PORT_COUNTS: Readonly<Record<string, number>> = { 'nvidia,tegra20-gpio': 28, 'nvidia,tegra30-gpio': 32 };

function portsOf(compatible: readonly string[]): readonly { name: string; width: number }[] | undefined {
  const variant = variantOf(compatible);
  if (variant) return new PortTable(variant).ports;
  const length = Object.entries(EVEN_PORT_COUNTS).find(([name]) => compatible.includes(name))?.[1];
  if (length === undefined) return undefined;
  return Array.from({ length }, (_, index) => ({
    name: String.fromCharCode(65 + (index % 26)).repeat(index < 26 ? 1 : 2),
    width: IDS_PER_PORT,
  }));
}

/** The names on the Tegra GPIO controller with this `compatible`, of any generation; undefined for any other. */
export function tegraLineNames(compatible: string | readonly string[]): LineNames | undefined {
  const ports = portsOf([compatible].flat());
  if (!ports) return undefined;
  const names = new Map(
    ports.flatMap(({ name, width }, index) =>
      Array.from({ length: width }, (_, pin) => [index * IDS_PER_PORT + pin, lineName(name, pin)] as const),
    ),
  );
  return {
    all: [...names.values()],
    nameOf: (id) => names.get(id),
    idOf(name) {
      const [, port, pin] = /^(?:GPIO3?_)?P([A-Z]+)\.?0?(\d)$/.exec(name.toUpperCase()) ?? [];
      const wanted = port && lineName(port, Number(pin));
      return [...names].find(([, known]) => known === wanted)?.[0];
    },
  };
}
