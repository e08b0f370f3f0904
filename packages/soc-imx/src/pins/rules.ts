// What the pin states of a board did to the pads of USB and PCIe. Linux checks none of it.
import { defaultPinsOf, hex, siteOf, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Rule, Run } from '@sdk/run';
import { APPLIED_PINS, type AppliedPins, type PadSetting } from './driver.js';
import { PINS } from './groups.js';
import { gpioName, type Pad, type Pads } from './pads.js';
import { ENTRY_CELLS } from './registers.js';
import { gpioUsesOf, type GpioUse } from './uses.js';

type Applied = Required<AppliedPins>;

const gpioMacro = ({ table }: Pads, pad: Pad) => table.macro(pad.name, gpioName(pad.bank, pad.line));

/** Linux reads a list of the wrong length as empty, and takes the first of two groups with one name. */
function* groupMistakes({ groups, pads }: Applied): Iterable<Finding> {
  for (const [state, group] of groups) {
    const cells = group.cells(PINS) ?? [];
    const at = { node: state, property: PINS };
    if (group !== state && cells.join() !== state.cells(PINS)?.join()) {
      yield {
        id: 'imx-pin-group-ignored',
        severity: 'warning',
        message: `the pads of ${state.path} are never set: Linux finds groups by name, and takes ${group.path} for it`,
        at: { node: state },
        related: [{ at: { node: group }, message: 'this one has the name first' }],
        fix: 'give the node a name of its own',
      };
    } else if (cells.length % ENTRY_CELLS !== 0) {
      const message = `none of the pads of ${group.name} is set: ${PINS} has ${cells.length} cells, and each pad takes ${ENTRY_CELLS}`;
      const fix = "follow each pad's macro with one cell for its setting, such as 0x1b0b0";
      yield { id: 'imx-pin-group-ignored', severity: 'warning', message, at, fix };
    } else {
      const isForeign = (mux: number, cell: number) =>
        cell % ENTRY_CELLS === 0 &&
        pads.byMux.has(mux) &&
        ![0, mux + pads.table.controlGap(mux)].includes(cells[cell + 1] ?? 0);
      const cell = cells.findIndex(isForeign);
      if (cell < 0) continue;
      yield {
        id: 'imx-pad-unknown',
        severity: 'warning',
        message: `no pad of this chip has its registers at ${hex(cells[cell] ?? 0)} and ${hex(cells[cell + 1] ?? 0)}, as ${group.name} says`,
        at: { node: group, property: PINS, cell },
        fix: "include this chip's own .dtsi and pinfunc.h",
      };
    }
  }
}

/** Each of these inputs comes from one pad at a time: that of the last entry to be applied. */
function* doubledInputs({ settings, pads }: Applied): Iterable<Finding> {
  const bySignal = new Map<string, PadSetting>();
  for (const setting of settings.values()) {
    const signal = pads.signalOf(setting.pad, setting.mode);
    if (signal === undefined || signal.endsWith('_PWR')) continue;
    const first = bySignal.get(signal);
    bySignal.set(signal, setting);
    if (!first) continue;
    yield {
      id: 'imx-usb-input-doubled',
      severity: 'warning',
      message: `${signal} is on both ${first.pad.name} and ${setting.pad.name}; the controller reads only the one that is set last`,
      at: setting.at,
      related: [{ at: first.at, message: `${first.pad.name} gets it here` }],
      fix: 'keep the pad that the schematic has, and delete the other entry',
    };
  }
}

function notGpio({ node, link, controller }: GpioUse, { pad, mode, at }: PadSetting, pads: Pads): Finding {
  const { cell = 0 } = at;
  const control = pad.mux + pads.table.controlGap(pad.mux);
  return {
    id: 'imx-pad-not-gpio',
    severity: 'error',
    message: `${link.property} of ${node.name} is ${gpioName(pad.bank, pad.line)}, but ${at.node.name} muxes its pad, ${pad.name}, to ${pads.signalOf(pad, mode) ?? `ALT${mode}`}`,
    at,
    related: [{ at: siteOf(node, link), message: 'it is used as a GPIO here' }],
    affects: [node, controller],
    fix: `use ${gpioMacro(pads, pad)} there; or, if the pad has that function on this board, correct ${link.property}`,
    candidates: [[treeEdit.replaceCells(at.node, PINS, cell, [pad.mux, control, 0, pad.gpioMode, 0])]],
  };
}

/** The one pad that the node's own state makes a GPIO and that nothing names, if there is just one. */
function sparePadOf(node: DtNode, { settings }: Applied, run: Run): PadSetting | undefined {
  const { topology } = run.kernel;
  const states = topology
    .linksOf(node)
    .flatMap(({ property, provider }) => (property === defaultPinsOf(node) ? provider : []));
  const own = [...settings.values()].filter(({ at, pad, mode }) => states.includes(at.node) && mode === pad.gpioMode);
  const isNamed = ({ pad }: PadSetting) => {
    const bank = run.chipMap.nodeOf(`gpio${pad.bank}`);
    const isHogged = bank?.children.some((hog) => hog.cells('gpios')?.[0] === pad.line);
    return (
      isHogged ||
      run.consumers.some((user) =>
        topology.linksOf(user).some(({ provider, args }) => provider === bank && args[0] === pad.line),
      )
    );
  };
  const [spare, another] = own.filter((setting) => !isNamed(setting));
  return another ? undefined : spare;
}

function* lineMistakes(applied: Applied, run: Run): Iterable<Finding> {
  const { pads, settings } = applied;
  for (const use of gpioUsesOf(run)) {
    const { node, link, bank, line, controller } = use;
    const [pad, at] = [pads.byGpio(bank, line), siteOf(node, link)];
    const setting = pad && settings.get(pad);
    const says = `${link.property} of ${node.name} is ${gpioName(bank, line)}`;
    if (!pad) {
      if (line >= 32) continue;
      const message = `${says}, which has no pad on this chip`;
      const fix = 'check the bank and the line against the schematic; &gpio1 is GPIO1';
      yield { id: 'imx-pad-not-gpio', severity: 'error', message, at, affects: [node, controller], fix };
    } else if (!setting) {
      const spare = sparePadOf(node, applied, run);
      const provider = spare && run.chipMap.nodeOf(`gpio${spare.pad.bank}`);
      if (!spare || !provider) continue;
      const meant = gpioName(spare.pad.bank, spare.pad.line);
      yield {
        id: 'imx-gpio-not-in-state',
        severity: 'warning',
        message: `${says}, whose pad no state sets, while its own state sets ${meant}, which nothing uses`,
        at,
        related: [{ at: spare.at, message: `${meant} is set here` }],
        affects: [node, controller],
        fix: `name ${meant} in ${link.property}, or use ${gpioMacro(pads, pad)} in the state, whichever the schematic has`,
        candidates: [[treeEdit.replaceCells(node, link.property, link.cell, [provider, spare.pad.line])]],
      };
    } else if (setting.mode !== pad.gpioMode && !pads.signalOf(pad, setting.mode)?.endsWith('_PWR')) {
      yield notGpio(use, setting, pads);
    }
  }
}

export const padRules: Rule = {
  *check(run) {
    const { pads, ...rest } = run.kernel.service(APPLIED_PINS);
    if (!pads) return;
    const applied = { pads, ...rest };
    yield* groupMistakes(applied);
    yield* doubledInputs(applied);
    yield* lineMistakes(applied, run);
  },
};
