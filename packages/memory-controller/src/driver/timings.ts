// The memory timing tables of Tegra20 to Tegra210. No timing is modelled, but Linux fails a probe on one it cannot read.
import { DeviceError, type Finding } from '@sdk/core';
import type { DeviceTree, DtNode } from '@sdk/dt';

const RAM_CODE = 'nvidia,ram-code';
const EMEM = 'nvidia,emem-configuration';
const EMC = 'nvidia,emc-configuration';

/** The property that holds a timing's register values, and how many its driver reads. */
const TABLES = new Map<string, readonly [property: string, cells: number]>([
  ['nvidia,tegra30-mc', [EMEM, 18]],
  ['nvidia,tegra114-mc', [EMEM, 0]],
  ['nvidia,tegra124-mc', [EMEM, 19]],
  ['nvidia,tegra132-mc', [EMEM, 0]],
  ['nvidia,tegra210-mc', [EMEM, 0]],
  ['nvidia,tegra20-emc', ['nvidia,emc-registers', 46]],
  ['nvidia,tegra30-emc', [EMC, 89]],
  ['nvidia,tegra124-emc', [EMC, 143]],
  ['nvidia,tegra132-emc', [EMC, 143]],
]);

function unreadable(controller: DtNode, timing: DtNode, property: string, cells: number): DeviceError | undefined {
  const given = timing.cells(property)?.length;
  if (given !== undefined && given >= cells) return undefined;
  const lack = given === undefined ? `has no ${property}` : `has ${given} of the ${cells} cells of ${property}`;
  return DeviceError.of(given === undefined ? 'EINVAL' : 'EOVERFLOW', {
    id: 'memory-timing-unreadable',
    message: `${timing.name} ${lack}, so ${controller.name} fails its probe`,
    at: { node: timing, property },
    fix: `give ${property} its full value from the board's memory characterisation, or remove ${timing.name}`,
  });
}

/** For each set of timings, of which the board's RAM code picks one: why Linux would refuse it. */
function verdictsOf(controller: DtNode): { set: DtNode; error: DeviceError | undefined }[] {
  const table = controller.compatible.map((name) => TABLES.get(name)).find(Boolean);
  if (!table) return [];
  const isTegra20 = controller.compatible.includes('nvidia,tegra20-emc');
  const hasOneSet = isTegra20 && !controller.has('nvidia,use-ram-code');
  const sets = hasOneSet ? [controller] : controller.children.filter((child) => child.has(RAM_CODE));
  return sets.map((set) => {
    const timings = set.children.filter(({ name }) => !(isTegra20 && name === 'lpddr2'));
    const errors = timings.map(
      (timing) => unreadable(controller, timing, 'clock-frequency', 1) ?? unreadable(controller, timing, ...table),
    );
    return { set, error: errors.find(Boolean) };
  });
}

/** Why a memory controller's probe fails, whichever of its tree's RAM codes the board is strapped for. */
export function refusedTimings(controller: DtNode): DeviceError | undefined {
  const verdicts = verdictsOf(controller);
  return verdicts.every(({ error }) => error) ? verdicts[0]?.error : undefined;
}

/** The tables that stop a probe only on boards with one RAM code, which the tree does not tell. */
export const unreadableTimings = {
  *check({ tree }: { readonly tree: DeviceTree }): Iterable<Finding> {
    const controllers = new Set((tree.nodesByProperty().get(RAM_CODE) ?? []).flatMap(({ parent }) => parent ?? []));
    for (const controller of controllers) {
      if (!controller.enabled) continue;
      for (const { set, error } of verdictsOf(controller)) {
        if (!error?.finding) continue;
        const message = `${error.message} on a board with RAM code ${set.u32(RAM_CODE)}`;
        yield { ...error.finding, severity: 'warning', message, affects: [controller] };
      }
    }
  },
};
