import { referenceTo, treeEdit, type Finding, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import {
  isNearer,
  isBoardsOwn,
  isPciController,
  isPlainSwitch,
  isUsbBlock,
  nodesWith,
  type Rule,
  type Run,
} from '@sdk/run';

const statusOf = (node: DtNode) => ({ node, property: 'status' });

/** A node that a board switches on, under one that it leaves as the chip's file has it: disabled. */
function* check({ tree, enabledNodes }: Run): Iterable<Finding> {
  for (const parent of nodesWith(tree, 'status')) {
    if (parent.enabled || !parent.parent || !enabledNodes.has(parent.parent)) continue;
    // A status that was ever overridden was thought about.
    if (parent.property('status')?.timesSet !== 1) continue;
    const child = parent.children.find(
      (node) => node.enabled && node.has('status') && isNearer(statusOf(node), statusOf(parent)),
    );
    if (!child || parent.string('status') !== 'disabled') continue;
    yield {
      id: 'parent-disabled',
      severity: 'warning',
      message: `${child.name} is enabled, but Linux never comes to it, since ${parent.name} above it is disabled`,
      at: statusOf(child),
      related: [{ at: statusOf(parent), message: `${parent.name} is disabled here` }],
      affects: [child],
      fix: `add ${referenceTo(parent)} { status = "okay"; };`,
      candidates: [[treeEdit.enable(parent)]],
    };
  }
}

/** What a board says of a controller only if it has the connector or slot. */
const SETTING =
  /^(dr_mode|maximum-speed|usb-role-switch|extcon|num-lanes|max-link-speed|phys)$|^(vbus|vpcie\w*|vddpe-3v3)-supply$|gpios?$|over-current/;

/** A PMIC's rail is often named by a module's file, for the carriers that have the connector. */
function isSetting(node: DtNode, name: string): boolean {
  const rail = name.endsWith('-supply') ? node.tree.byPhandle(node.u32(name) ?? 0) : undefined;
  return SETTING.test(name) && (!rail || isPlainSwitch(rail));
}

/** The board's own setting on a controller, or on the core inside, that is later than the last word on its status. */
function settingOn(controller: DtNode): Site | undefined {
  const cores = controller.children.filter(({ enabled }) => enabled).filter(isUsbBlock);
  return [controller, ...cores]
    .filter(({ locations }) => locations.length > 1 || controller.property('status')?.locations.length === 0)
    .flatMap((node) => node.properties.flatMap(({ name }) => (isSetting(node, name) ? { node, property: name } : [])))
    .find((site) => isNearer(site, statusOf(controller)) && isBoardsOwn(site));
}

/** A USB or PCIe controller that a board sets up, and forgets to switch on. */
function* checkControllers({ tree, enabledNodes }: Run): Iterable<Finding> {
  for (const node of nodesWith(tree, 'status')) {
    if (node.enabled || !node.parent || !enabledNodes.has(node.parent)) continue;
    const setting =
      node.string('status') === 'disabled' && (isUsbBlock(node) || isPciController(node)) && settingOn(node);
    if (!setting) continue;
    yield {
      id: 'controller-left-disabled',
      severity: 'warning',
      message: `the board sets ${setting.property} on ${setting.node.name}, but leaves ${setting.node === node ? 'it' : node.name} disabled, so Linux never probes it`,
      at: setting,
      related: [{ at: statusOf(node), message: `${node.name} is disabled here` }],
      affects: [node],
      fix: `add ${referenceTo(node)} { status = "okay"; }; or, if it is meant to be off, say status = "disabled" beside the setting`,
      candidates: [[treeEdit.enable(node)]],
    };
  }
}

export const disabledParents: Rule = {
  check: (run) => [...check(run), ...checkControllers(run)],
  findings: {
    'controller-left-disabled': {
      summary: 'A board sets up a USB or PCIe controller, and leaves it disabled',
      explanation:
        "A chip's file disables its controllers, and a board has to enable each one that it uses. Linux makes no device of this one, and logs nothing.",
      merging: { followsFrom: 'any' },
    },
    'parent-disabled': {
      summary: 'A node is enabled under one that was left disabled',
      explanation:
        'Linux finds a node through the driver of its parent, so it never sees this one, and logs nothing. Enable the parent too.',
      merging: { followsFrom: 'any' },
    },
  },
};
