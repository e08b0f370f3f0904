import type { Service } from '@sdk/core';
import type { Simulator } from '@sdk/sim';

/** Who has each UPHY lane. Each `why` is undefined where the lane is the asker's, or its owner is not known. */
export interface UphyLanes {
  whyNoSuperSpeed(port: number): string | undefined;
  /** For a DesignWare controller, and a lane of its UPHY. */
  whyNotControllerLane(id: number, lane: number, isEndpoint: boolean): string | undefined;
  /** For a root port of Tegra186, and a lane counted from the port's first. */
  whyNotPortLane(port: number, position: number): string | undefined;
  /** Set where a DesignWare controller's lanes are held below its best generation. */
  bestGenOf(id: number): number | undefined;
}

const unknown = () => undefined;

/** The lanes as the firmware shares them out before Linux starts. A chip sets them as it attaches its board. */
export const UPHY_LANES: Service<UphyLanes, Simulator> = {
  name: 'tegra-bpmp.uphy-lanes',
  create: () => ({
    whyNoSuperSpeed: unknown,
    whyNotControllerLane: unknown,
    whyNotPortLane: unknown,
    bestGenOf: unknown,
  }),
};
