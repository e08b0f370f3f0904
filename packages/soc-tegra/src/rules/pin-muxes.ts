import { listOf, treeEdit, type Finding } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { defaultPinsOf, type Rule, type Run } from '@sdk/run';

const PINS = 'nvidia,pins';
const FUNCTION = 'nvidia,function';

type Functions = ReadonlyMap<string, readonly string[]>;

/** Pin states of enabled devices that ask for a pin or a function which the chip does not have. */
function* check({ chip, kernel, vendorKernel }: Run): Iterable<Finding> {
  // NVIDIA's kernels have other tables.
  if (!chip?.pinFunctions || vendorKernel) return;
  const tables = new Map<DtNode, Functions | undefined>();
  for (const { node, status } of kernel.devices) {
    if (!node?.has('pinctrl-0') || status === 'disabled') continue;
    const initial = defaultPinsOf(node);
    for (const { kind, property, provider: state } of kernel.topology.linksOf(node)) {
      const controller = kind === 'pinctrl' ? kernel.topology.ownerOf(state)?.node : undefined;
      // Of a controller's own states Linux applies only the default; the others record what the bootloader sets.
      if (!controller || (controller === node && property !== initial)) continue;
      if (![state, ...state.children].some((each) => each.has(FUNCTION))) continue;
      if (!tables.has(controller)) tables.set(controller, chip.pinFunctions(controller.compatible));
      const table = tables.get(controller);
      for (const mistake of table ? mistakesIn(state, table) : []) {
        yield { id: 'pin-mux-impossible', severity: 'warning', ...mistake, affects: [node] };
      }
    }
  }
}

function* mistakesIn(state: DtNode, table: Functions): Iterable<Omit<Finding, 'id' | 'severity'>> {
  if (state.has(PINS) && state.children.length === 0) {
    yield {
      message: `Linux reads only the children of a pin state, so ${state.name} sets nothing`,
      at: { node: state, property: PINS },
      fix: `move the properties of ${state.name} into a child node of it`,
    };
  }
  for (const node of state.children) {
    const wanted = node.string(FUNCTION);
    const pin =
      wanted === undefined ? undefined : node.strings(PINS)?.find((each) => !table.get(each)?.includes(wanted));
    if (pin === undefined) continue;
    const functions = table.get(pin);
    if (functions) {
      const usable = functions.filter((name) => !name.startsWith('rsvd'));
      yield {
        message: `the pin ${pin} has no function "${wanted}", so Linux does not mux it`,
        at: { node, property: FUNCTION },
        related: [{ at: { node, property: PINS }, message: 'the pin is named here' }],
        fix: `set ${FUNCTION} to ${listOf(
          (usable.length > 0 ? usable : functions).map((name) => `"${name}"`),
          'or',
        )}, or use a pin that has "${wanted}"`,
      };
    } else {
      const meant = pinMeantBy(pin, [...table.keys()]);
      yield {
        message: `${state.parent?.name} has no pin "${pin}" that can be muxed, so Linux does not set it to "${wanted}"`,
        at: { node, property: PINS },
        fix: meant ? `change "${pin}" to "${meant}"` : `name a pin of this controller in ${PINS}`,
        candidates: meant ? [[treeEdit.replaceString(node, PINS, pin, meant)]] : [],
      };
    }
  }
}

/** A pin's name joins its signal and its port, of which schematics often give only one. */
function pinMeantBy(pin: string, names: readonly string[]): string | undefined {
  const signalOf = (name: string) => name.toLowerCase().replace(/_p[a-z]{1,2}\d$/, '');
  return names.find((name) => signalOf(name) === signalOf(pin) || name.endsWith(`_${pin}`)) ?? closestName(pin, names);
}

export const impossibleMuxes: Rule = {
  check,
  findings: {
    'pin-mux-impossible': {
      summary: 'A pin state names a pin, or a function of a pin, that the chip does not have',
      explanation:
        'Each pin of a Tegra has at most four functions. Linux logs "invalid group" or "invalid function" and leaves the pin as it was, and may fail the probe of the device that uses the state. Checked on Tegra124, Tegra132, Tegra210, Tegra194 and Tegra234.',
    },
  },
};
