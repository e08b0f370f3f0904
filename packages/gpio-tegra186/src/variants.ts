/** What differs between the six controllers. */
export interface GpioVariant {
  /** In the order of their specifier numbers, each as `name:bank.slot/lines`. */
  readonly ports: string;
  /** How many interrupts of its bank a line can be routed to. */
  readonly routes: number;
  /** Whether each line also says which virtual machine may use it. */
  readonly hasVmAccess: boolean;
  /** The `compatible` of the pin controller that the driver looks for where there is no `gpio-ranges`. */
  readonly pinController?: string;
}

export const VARIANTS: Readonly<Record<string, GpioVariant>> = {
  'nvidia,tegra186-gpio': {
    ports:
      'A:2.0/7 B:3.0/7 C:3.1/7 D:3.2/6 E:2.1/8 F:2.2/6 G:4.1/6 H:1.0/7 I:0.4/8 J:5.0/8 ' +
      'K:5.1/1 L:1.1/8 M:5.3/6 N:0.0/7 O:0.1/4 P:4.0/7 Q:0.2/6 R:0.5/6 T:0.3/4 X:1.2/8 ' +
      'Y:1.3/7 BB:2.3/2 CC:5.2/4',
    routes: 1,
    hasVmAccess: false,
  },
  'nvidia,tegra186-gpio-aon': {
    ports: 'S:0.1/5 U:0.2/6 V:0.4/8 W:0.5/8 Z:0.7/4 AA:0.6/8 EE:0.3/3 FF:0.0/5',
    routes: 1,
    hasVmAccess: false,
  },
  'nvidia,tegra194-gpio': {
    ports:
      'A:1.2/8 B:4.7/2 C:4.3/8 D:4.4/4 E:4.5/8 F:4.6/6 G:4.0/8 H:4.1/8 I:4.2/5 J:5.1/6 ' +
      'K:3.0/8 L:3.1/4 M:2.3/8 N:2.4/3 O:5.0/6 P:2.5/8 Q:2.6/8 R:2.7/6 S:3.3/8 T:3.4/8 ' +
      'U:3.5/1 V:1.0/8 W:1.1/2 X:2.0/8 Y:2.1/8 Z:2.2/8 FF:3.2/2 GG:0.0/2',
    pinController: 'nvidia,tegra194-pinmux',
    routes: 8,
    hasVmAccess: true,
  },
  'nvidia,tegra194-gpio-aon': {
    ports: 'AA:0.3/8 BB:0.4/4 CC:0.1/8 DD:0.2/3 EE:0.0/7',
    routes: 8,
    hasVmAccess: false,
  },
  'nvidia,tegra234-gpio': {
    ports:
      'A:0.0/8 B:0.3/1 C:5.1/8 D:5.2/4 E:5.3/8 F:5.4/6 G:4.0/8 H:4.1/8 I:4.2/7 J:5.0/6 ' +
      'K:3.0/8 L:3.1/4 M:2.0/8 N:2.1/8 P:2.2/8 Q:2.3/8 R:2.4/6 X:1.0/8 Y:1.1/8 Z:1.2/8 ' +
      'AC:0.1/8 AD:0.2/4 AE:3.3/2 AF:3.4/4 AG:3.2/8',
    routes: 8,
    hasVmAccess: true,
  },
  'nvidia,tegra234-gpio-aon': {
    ports: 'AA:0.4/8 BB:0.5/4 CC:0.2/8 DD:0.3/3 EE:0.0/8 GG:0.1/1',
    routes: 8,
    hasVmAccess: false,
  },
};

export function variantOf(compatible: readonly string[]): GpioVariant | undefined {
  const known = compatible.find((name) => Object.hasOwn(VARIANTS, name));
  return known === undefined ? undefined : VARIANTS[known];
}
