/** A field of a numeric ODMDATA, and the token that each of its values sets. */
interface Field {
  readonly shift: number;
  readonly tokens: readonly string[];
}

const flag = (shift: number, name: string): Field => ({ shift, tokens: [`disable-${name}`, `enable-${name}`] });
const lane = (shift: number, index: number, users: readonly string[]): Field => ({
  shift,
  tokens: users.map((user) => `enable-${user}-on-uphy-lane${index}`),
});
const numbered = (shift: number, bits: number, name: string): Field => ({
  shift,
  tokens: Array.from({ length: 1 << bits }, (_, value) => `${name}-uphy-config-${value}`),
});

const FIELDS: Readonly<Record<string, readonly Field[]>> = {
  tegra186: [
    { shift: 0, tokens: ['android-build', 'mods-build', 'l4t-build', ''] },
    flag(14, 'sdmmc-hwcq'),
    flag(15, 'tegra-wdt'),
    flag(16, 'denver-wdt'),
    flag(17, 'pmic-wdt'),
    { shift: 18, tokens: ['enable-high-speed-uart', '', 'enable-debug-console', ''] },
    lane(24, 0, ['pcie', 'xusb']),
    lane(25, 1, ['pcie', 'xusb']),
    lane(26, 2, ['pcie', 'xusb']),
    lane(27, 4, ['pcie', 'ufs']),
    lane(28, 5, ['sata', 'ufs']),
  ],
  tegra194: [
    flag(12, 'pcie-c5-endpoint'),
    // L4T 35 has both spellings.
    { shift: 12, tokens: ['', 'pcie-c5-endpoint-enable'] },
    {
      shift: 20,
      tokens: ['disable-nvhs-uphy', 'enable-nvhs-uphy-pcie-c5', 'enable-nvhs-uphy-slvs', 'enable-nvhs-uphy-nvlink'],
    },
  ],
  tegra234: [numbered(18, 5, 'gbe'), numbered(23, 3, 'nvhs'), numbered(26, 6, 'hsio')],
};

/** Whether ODMDATA sets a token. Undefined where it is unknown, or is a number whose bit for that token is. */
export function setsToken(odmdata: string | undefined, token: string, chip: string): boolean | undefined {
  if (odmdata === undefined) return undefined;
  if (!/^(0x[\da-f]+|\d+)$/i.test(odmdata.trim())) return odmdata.split(',').some((one) => one.trim() === token);
  const field = FIELDS[chip]?.find(({ tokens }) => tokens.includes(token));
  return field && field.tokens[(Number(odmdata) >>> field.shift) % field.tokens.length] === token;
}
