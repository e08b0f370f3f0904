import { lanesOf, UNKNOWN, UNUSED, type LaneScheme, type LaneTable, type Odmdata } from '../uphy/scheme.js';
import { fieldOf, hexOf, splitOdmdata, variantsOf, withField, type Field } from '../uphy/syntax.js';
import { CONTROLLERS, LANES } from './pcie.js';

const AGX_XAVIER = 0x0919_0000;
const XBAR: Field = [27, 5];
const UFS: Field = [23, 2];
const NVHS: Field = [20, 2];
const ENDPOINT = { C0: [26, 1], C4: [25, 1], C5: [12, 1] } as const satisfies Record<string, Field>;

/** The settings of the crossbar, each named for the widths of C0 to C4. */
// prettier-ignore
const CROSSBARS = [
  '2-1-1-1-2', '4-1-0-1-2', '4-1-1-1-2', '4-0-0-1-2', '4-1-0-1-2-c1l6', '4-0-1-1-2', '4-1-1-1-2-c1l6', '2-1-1-0-4',
  '2-1-1-1-4', '4-1-0-0-4', '4-1-0-1-4', '4-1-1-0-4', '4-1-1-1-4', '8-1-0-0-0', '8-1-0-1-0', '8-0-0-0-2', '8-1-1-0-0',
  '8-1-1-1-0', '8-0-1-0-2', '8-1-0-0-1', '8-1-0-1-1', '8-1-0-0-2', '8-1-0-1-2', '8-1-1-0-1', '8-1-1-1-1',
];

/** Those that NVIDIA's boards use. docs/uphy-lanes.md has their sources. */
const OWNERS = new Map([
  [1, lanesOf('C1', 'usb3-2', ['C0', 4], 'usb3-0', 'C3', ['C4', 2], UNUSED, 'usb3-3')],
  [13, lanesOf('C1', 'usb3-2', ['C0', 8], UNUSED, 'usb3-3')],
  [23, lanesOf('C1', 'usb3-2', ['C0', 8], 'C2', 'C4')],
]);
const UFS_LANES = [[], [11], [10], [10, 11]];
const NVHS_OWNERS = [UNUSED, 'C5', 'SLVS-EC', 'NVLink'];

/** What a running board has in /chosen: first as L4T 32 spells it, then as L4T 35 does. */
const TOKENS = new Map<string, readonly [Field, number]>();
const spell = (field: Field, ...values: string[][]) =>
  values.forEach((names, value) => names.forEach((name) => TOKENS.set(name, [field, value])));
spell(XBAR, ...CROSSBARS.map((name) => [`pcie-xbar-${name}`, `PCIE_XBAR_${name.replaceAll('-', '_').toUpperCase()}`]));
spell(
  UFS,
  ['disable-ufs-uphy', 'UFS_DISABLED'],
  ['enable-ufs-uphy-l11', 'UFS_x1_L0'],
  ['enable-ufs-uphy-l10', 'UFS_x1_L1'],
  ['enable-ufs-uphy-l10-l11', 'UFS_x2'],
);
spell(
  NVHS,
  ['disable-nvhs-uphy', 'NVHS_DISABLED'],
  ['enable-nvhs-uphy-pcie-c5', 'NVHS_PCIE'],
  ['enable-nvhs-uphy-slvs', 'NVHS_SLVS_EC'],
  ['enable-nvhs-uphy-nvlink', 'NVHS_NVLINK'],
);
for (const [controller, field] of Object.entries(ENDPOINT)) {
  const name = `pcie-${controller.toLowerCase()}-endpoint`;
  spell(field, [`disable-${name}`], [`enable-${name}`, `${name}-enable`]);
}

const endpointsIn = (number: number) =>
  Object.entries(ENDPOINT).flatMap(([controller, field]) => (fieldOf(number, field) ? controller : []));

function hsioTable(number: number): LaneTable {
  const setting = fieldOf(number, XBAR);
  const crossbar = CROSSBARS[setting];
  const ufs: readonly number[] = UFS_LANES[fieldOf(number, UFS)] ?? [];
  const owners = (OWNERS.get(setting) ?? lanesOf([UNKNOWN, 12])).map((owner, lane) =>
    // Which wins where the crossbar wants the same lane is not known.
    !ufs.includes(lane) ? owner : /^[C?]/.test(owner) ? UNKNOWN : 'UFS',
  );
  return {
    name: `${hexOf(number)} (${crossbar ? `pcie-xbar-${crossbar}` : `crossbar ${setting}`})`,
    owners,
    endpoints: endpointsIn(number),
    absent: crossbar?.split('-').flatMap((width, id) => (width === '0' ? `C${id}` : [])),
  };
}

const nvhsTable = (number: number): LaneTable => ({
  name: hexOf(number),
  owners: lanesOf([NVHS_OWNERS[fieldOf(number, NVHS)] ?? UNKNOWN, 8]),
  endpoints: endpointsIn(number),
});

/** `given` is the UPHYs that the value sets. */
function odmdataOf(number: number, given: readonly string[]): Odmdata {
  const hsioChoices = [
    [XBAR, [...OWNERS.keys()]],
    [UFS, [fieldOf(number, UFS), 0]],
    [ENDPOINT.C0, [0, 1]],
    [ENDPOINT.C4, [0, 1]],
  ] as const;
  const nvhsChoices = [
    [NVHS, [NVHS_OWNERS.indexOf('C5')]],
    [ENDPOINT.C5, [0, 1]],
  ] as const;
  return {
    text: hexOf(number),
    tableOf: (uphy) => (given.includes(uphy) ? (uphy === 'hsio' ? hsioTable : nvhsTable)(number) : undefined),
    alternatives: (uphy) =>
      variantsOf(number, uphy === 'hsio' ? hsioChoices : nvhsChoices).map((each) => odmdataOf(each, [...given, uphy])),
  };
}

/** Xavier: a crossbar shares out the HSIO UPHY, and the NVHS UPHY has one owner. */
export const uphy: LaneScheme = {
  parse(value) {
    const { number, tokens } = splitOdmdata(value, (token) => TOKENS.has(token), hexOf(AGX_XAVIER));
    // Tokens after a number only choose overlay fragments.
    if (number !== undefined) return odmdataOf(number, ['hsio', 'nvhs']);
    const settings = tokens.flatMap((token) => [TOKENS.get(token) ?? []]).filter((setting) => setting.length === 2);
    const sets = (wanted: Field) => settings.some(([field]) => field === wanted);
    return odmdataOf(
      settings.reduce((all, [field, setting]) => withField(all, field, setting), withField(AGX_XAVIER, UFS, 0)),
      [...(sets(XBAR) ? ['hsio'] : []), ...(sets(NVHS) ? ['nvhs'] : [])],
    );
  },
  defaults: [
    [/p3668/, '0xB8190000'],
    [/p2888|p2972|galen|jetson-xavier/, hexOf(AGX_XAVIER)],
  ],
  usb: { uphy: 'hsio', lanes: [6, undefined, 1, 11] },
  controllers: CONTROLLERS,
  p2us: LANES,
};
