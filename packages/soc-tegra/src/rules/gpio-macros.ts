import { referenceTo, siteOf, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { nodesWith, textAt, type Rule, type Run } from '@sdk/run';

const CONTROLLER = /^nvidia,tegra(186|194|234)-gpio(-aon)?$/;
const MACRO = /^\(*\s*TEGRA(186|194|234)_(MAIN|AON)_GPIO\s*\(\s*(\w+)\s*,\s*(\w+)\s*\)/;

/** How the macro for the lines of a controller starts: `TEGRA234_AON`. */
function familyOf({ compatible: [name = ''] }: DtNode): string | undefined {
  const [, chip, aon] = CONTROLLER.exec(name) ?? [];
  return chip && `TEGRA${chip}_${aon ? 'AON' : 'MAIN'}`;
}

export function gpioMacro(controller: DtNode, lineName: string): string | undefined {
  const [, port, pin] = /^P([A-Z]+)\.(\d+)$/.exec(lineName) ?? [];
  return port && `${familyOf(controller) ?? 'TEGRA'}_GPIO(${port}, ${Number(pin)})`;
}

/**
 * A line of one Tegra GPIO controller, given to another. Each numbers its ports from 0, so the number is mostly valid
 * there too, and only the source shows the typo.
 */
function* check({ tree, consumers, kernel, chipMap }: Run): Iterable<Finding> {
  const families = new Map(nodesWith(tree, 'gpio-controller').map((node) => [node, familyOf(node)]));
  for (const node of consumers) {
    for (const link of kernel.topology.linksOf(node)) {
      const { provider, property, args } = link;
      const family = families.get(provider);
      if (family === undefined) continue;
      const isBare = property === 'interrupts';
      const at = { node, property, cell: isBare ? link.cell : link.cell + 1 };
      const [, chip, kind, port, pin] = MACRO.exec(textAt(at) ?? '') ?? [];
      const written = `TEGRA${chip}_${kind}`;
      if (pin === undefined || written === family) continue;

      const names = chipMap.lineNamesOf(provider);
      const reached = names.get(args[0] ?? 0);
      // The controller itself refuses a number that is no line, and the first ports of two chips are numbered alike.
      if ((names.size > 0 && reached === undefined) || reached?.startsWith(`P${port}.`)) continue;
      const meant = [...families].find(([, other]) => other === written)?.[0];
      const naming = isBare ? 'interrupt-parent' : property;
      yield {
        id: 'gpio-macro-foreign',
        severity: 'warning',
        message: `${written}_GPIO(${port}, ${pin}) is a line of another controller than ${provider.name}, which takes it for ${reached ?? 'one of its own'}`,
        at,
        related: isBare ? [] : [{ at: siteOf(node, link), message: `${node.name} names ${provider.name} here` }],
        affects: [node],
        fix: meant
          ? `change ${referenceTo(provider)} to ${referenceTo(meant)} in ${naming}, or name the line with ${family}_GPIO`
          : `name the line with ${family}_GPIO`,
        candidates: meant && [[treeEdit.replaceCells(node, naming, isBare ? 0 : link.cell, [meant])]],
      };
      // One interrupt-parent serves the whole list.
      if (isBare) break;
    }
  }
}

export const foreignGpioMacros: Rule = {
  check,
  findings: {
    'gpio-macro-foreign': {
      summary: 'A line of one Tegra GPIO controller is given to another',
      explanation:
        'The main and the AON controller each number their ports from 0, and so does each chip. A line from the wrong macro is therefore mostly a valid number, of another pin. Name the controller that has the port. A blob keeps only the number, so this is found in source alone.',
      merging: { typo: 'line' },
    },
  },
};
