import { ETHERNET, lanesOf, UNKNOWN, UNUSED, type LaneScheme, type LaneTable, type Odmdata } from '../uphy/scheme.js';
import { fieldOf, hexOf, splitOdmdata, withField, type Field } from '../uphy/syntax.js';
import { CONTROLLERS, LANES } from './pcie.js';

const TOKEN = /^(hsio|nvhs|gbe)-uphy-config-(\d+)$/;
const TEN_GIGABIT = 'gbe0-enable-10g';
const ORIN_NX = 'gbe-uphy-config-8,hsstp-lane-map-3,hsio-uphy-config-0';
const AGX_ORIN = `gbe-uphy-config-22,hsstp-lane-map-3,nvhs-uphy-config-0,hsio-uphy-config-0,${TEN_GIGABIT}`;

const FIELDS: Readonly<Record<string, Field>> = { hsio: [26, 6], nvhs: [23, 3], gbe: [18, 5] };

type Table = Omit<LaneTable, 'name'>;
const hsio = (...first: string[]) => lanesOf(...first, 'C1', ['C4', 4]);

// docs/uphy-lanes.md has the source of each. Of two that serve a tree, the earlier is proposed.
const TABLES: Readonly<Record<string, ReadonlyMap<number, Table>>> = {
  hsio: new Map<number, Table>([
    [0, { owners: hsio('usb3-0', 'usb3-1', 'usb3-2') }],
    [16, { owners: hsio('C0', 'usb3-1', 'usb3-2') }],
    [40, { owners: hsio('usb3-0', 'usb3-1', 'usb3-2'), endpoints: ['C4'], bestGens: { C1: 2 } }],
    [41, { owners: hsio('usb3-0', 'usb3-1', UNUSED), endpoints: ['C4'] }],
  ]),
  nvhs: new Map<number, Table>([
    [0, { owners: lanesOf(['C5', 8]) }],
    [1, { owners: lanesOf(['C5', 8]), endpoints: ['C5'] }],
  ]),
  gbe: new Map<number, Table>([
    [8, { owners: lanesOf(['C7', 2], ['C8', 2], ['C10', 2], ['C9', 2]) }],
    [9, { owners: lanesOf('C7', 'C9', ['C8', 2], ['C10', 4]) }],
    [0, { owners: lanesOf(['C7', 8]) }],
    [6, { owners: lanesOf(['C7', 4], ['C10', 2], [UNKNOWN, 2]) }],
    [22, { owners: lanesOf([ETHERNET, 8]) }],
  ]),
};

const tokenOf = (uphy: string, config: number) => `${uphy}-uphy-config-${config}`;
const isFor = (uphy: string) => (token: string) => TOKEN.exec(token)?.[1] === uphy;

function odmdataOf(number: number | undefined, tokens: readonly string[]): Odmdata {
  const configOf = (uphy: string) => {
    // The flash tool writes each token in turn, so the last one stays.
    const token = tokens.findLast(isFor(uphy));
    if (token !== undefined) return Number(TOKEN.exec(token)?.[2]);
    return number === undefined ? undefined : fieldOf(number, FIELDS[uphy]!);
  };
  const withConfig = (uphy: string, config: number, { owners }: Table) => {
    const isSet = tokens.some(isFor(uphy));
    if (number !== undefined && !isSet) return odmdataOf(withField(number, FIELDS[uphy]!, config), tokens);
    const token = tokenOf(uphy, config);
    const next = new Set([...tokens.map((each) => (isFor(uphy)(each) ? token : each)), token]);
    if (owners.includes(ETHERNET)) next.add(TEN_GIGABIT);
    else if (uphy === 'gbe') next.delete(TEN_GIGABIT);
    return odmdataOf(number, [...next]);
  };
  return {
    text: [...(number === undefined ? [] : [hexOf(number)]), ...tokens].join(','),
    tableOf(uphy) {
      const config = configOf(uphy);
      if (config === undefined) return undefined;
      return { name: tokenOf(uphy, config), ...(TABLES[uphy]?.get(config) ?? { owners: lanesOf([UNKNOWN, 8]) }) };
    },
    alternatives: (uphy) => [...(TABLES[uphy] ?? [])].map(([config, table]) => withConfig(uphy, config, table)),
  };
}

/** Orin: each of three UPHYs has a numbered configuration. */
export const uphy: LaneScheme = {
  parse(value) {
    const { number, tokens } = splitOdmdata(value, (token) => TOKEN.test(token), ORIN_NX);
    return odmdataOf(number, tokens);
  },
  defaults: [
    [/p3767/, ORIN_NX],
    [/p3701/, AGX_ORIN],
  ],
  usb: { uphy: 'hsio', lanes: [0, 1, 2] },
  controllers: CONTROLLERS,
  p2us: LANES,
  ethernetUphy: 'gbe',
};
