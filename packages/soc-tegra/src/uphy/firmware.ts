import { DtError } from '@sdk/dt';
import type { Firmware, Subsystem } from '@sdk/sim';
import { UPHY_LANES, type UphyLanes } from '@sdk/tegra-bpmp/model';
import { PCIE, refusalOf, UNKNOWN, type LaneScheme, type LaneUse, type Odmdata } from './scheme.js';
import { MalformedOdmdata, splitOdmdata } from './syntax.js';

/** The value that is flashed. Undefined where it was not given, since a default is only a guess. */
export function flashedOdmdata<Value>(
  scheme: { parse(value: string): Value },
  { odmdata }: Firmware,
): Value | undefined {
  if (!odmdata || odmdata.isDefault) return undefined;
  try {
    return scheme.parse(odmdata.value);
  } catch (error) {
    if (!(error instanceof MalformedOdmdata)) throw error;
    const message = `ODMDATA "${odmdata.value}" cannot be read: ${error.message}`;
    throw new DtError([{ message, location: odmdata.location }]);
  }
}

function lanesUnder(odmdata: Odmdata, { usb, controllers = [], portLanes = [] }: LaneScheme): UphyLanes {
  const whyNot = (use: LaneUse) => {
    const table = odmdata.tableOf(use.uphy);
    const why = table && refusalOf(table, use);
    return why === undefined || why === UNKNOWN ? undefined : `ODMDATA ${why}`;
  };
  const uphyOf = (id: number) => controllers.find((each) => each.id === id)?.uphy ?? '';
  // The pads ask at each write to their registers.
  const superSpeed = usb.lanes.map((lane, port) => whyNot({ owner: `usb3-${port}`, uphy: usb.uphy, lane }));
  return {
    whyNoSuperSpeed: (port) => superSpeed[port],
    whyNotControllerLane: (id, lane, isEndpoint) => whyNot({ owner: `C${id}`, uphy: uphyOf(id), lane, isEndpoint }),
    whyNotPortLane: (port, position) => whyNot({ owner: PCIE, uphy: usb.uphy, lane: portLanes[port]?.[position] }),
    bestGenOf: (id) => odmdata.tableOf(uphyOf(id))?.bestGens?.[`C${id}`],
  };
}

/** Shares the lanes out as ODMDATA says. It comes before the subsystems that use them. */
export const uphyLanes = (scheme: LaneScheme): Subsystem => ({
  blocks: [],
  drivers: [],
  build: (sim) => (carrier) => {
    const odmdata = flashedOdmdata(scheme, carrier.firmware ?? {});
    if (odmdata) Object.assign(sim.service(UPHY_LANES), lanesUnder(odmdata, scheme));
  },
});

/** For Tegra210, where ODMDATA chooses overlay fragments and no lanes: it only refuses a malformed value. */
export const odmdataSyntax: Subsystem = {
  blocks: [],
  drivers: [],
  build: () => (carrier) => {
    flashedOdmdata({ parse: (value) => splitOdmdata(value, () => true, '0x94000') }, carrier.firmware ?? {});
  },
};
