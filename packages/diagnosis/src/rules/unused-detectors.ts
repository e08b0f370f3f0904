import { referenceTo, treeEdit, type Finding } from '@sdk/core';
import { endpointsOf, ifReadable, type DtNode } from '@sdk/dt';
import { enabledWith, isUsbBlock, nodesWith, usbControllersOf, usbRoleOf, type Rule, type Run } from '@sdk/run';

const SENSE_LINES = ['id-gpios', 'id-gpio', 'vbus-gpios', 'vbus-gpio'];
const ROLE_SWITCH = 'usb-role-switch';

const withWrapper = (node: DtNode) => (node.parent && isUsbBlock(node.parent) ? [node, node.parent] : [node]);

/** The dual-role controllers that nothing tells of a cable. */
const untold = (run: Run) =>
  usbControllersOf(run).filter(
    (node) =>
      usbRoleOf(run, node) === 'dual' && !withWrapper(node).some((each) => each.has('extcon') || each.has(ROLE_SWITCH)),
  );

function unusedExtcon(run: Run, detector: DtNode): Finding | undefined {
  const { phandle } = detector;
  const isNamed =
    phandle !== undefined && nodesWith(run.tree, 'extcon').some((node) => node.cells('extcon')?.includes(phandle));
  const controllers = isNamed ? [] : untold(run);
  if (controllers.length === 0) return undefined;
  const bereft = controllers.flatMap(withWrapper).filter((node) => node.deletionOf('extcon'));
  const users = bereft.length > 0 ? [bereft] : controllers.map((node) => [node]);
  return {
    id: 'cable-detector-unused',
    severity: 'warning',
    message: `${detector.name} senses a USB cable, but no node names it in extcon, so no controller's role follows that cable`,
    at: bereft[0] ? { node: bereft[0], property: 'extcon' } : { node: detector },
    related: [
      ...(bereft[0] ? [{ at: { node: detector }, message: 'the detector is here' }] : []),
      ...users
        .flat()
        .map((node) => ({ at: { node, property: 'dr_mode' }, message: `nothing sets the role of ${node.name}` })),
    ],
    affects: users.flat(),
    fix: `add extcon = <${referenceTo(detector)}> to the controller of that connector, such as ${users.flat().slice(0, 2).map(referenceTo).join(' or ')}`,
    candidates: users.map((nodes) => nodes.map((node) => treeEdit.set(node, 'extcon', [detector]))),
  };
}

/** The driver of a connector looks for a role switch on its parent, and at the far end of its graph. */
function unusedConnector(run: Run, connector: DtNode): Finding | undefined {
  const remotes = (ifReadable(() => endpointsOf(connector)) ?? []).flatMap(({ remoteDevice }) => remoteDevice ?? []);
  const reached = [connector.parent ?? [], remotes].flat();
  if ([connector, ...reached].some((node) => node.has(ROLE_SWITCH))) return undefined;
  const dual = usbControllersOf(run).filter((node) => usbRoleOf(run, node) === 'dual');
  const node = reached.find((each) => dual.includes(each) && !withWrapper(each).some((one) => one.has('extcon')));
  const common = { id: 'cable-detector-unused', severity: 'warning' } as const;
  if (node) {
    return {
      ...common,
      message: `${connector.name} senses a USB cable, but ${node.name} has no ${ROLE_SWITCH}, so its role does not follow that cable`,
      at: { node, property: ROLE_SWITCH },
      related: [{ at: { node, property: 'dr_mode' }, message: 'it can take either role' }],
      affects: [node],
      fix: `add ${ROLE_SWITCH} to ${referenceTo(node)}`,
      candidates: [[treeEdit.set(node, ROLE_SWITCH)]],
    };
  }
  const [orphan] = remotes.length > 0 || connector.parent?.parent ? [] : dual;
  return (
    orphan && {
      ...common,
      message: `${connector.name} senses a USB cable, but leads to no controller, so no role follows that cable`,
      at: { node: connector },
      related: dual
        .filter((each) => each.has(ROLE_SWITCH))
        .map((each) => ({ at: { node: each, property: ROLE_SWITCH }, message: 'this role switch could follow it' })),
      affects: dual,
      fix: `link it to its controller, such as ${referenceTo(orphan)}, by a port and an endpoint on each, and give that controller ${ROLE_SWITCH}`,
    }
  );
}

/** An ID or VBUS detector whose news reaches no controller, while one is left to guess its role. */
function* check(run: Run): Iterable<Finding> {
  if (run.vendorKernel) return;
  for (const node of new Set(SENSE_LINES.flatMap((property) => enabledWith(run, property)))) {
    const finding = node.compatible.includes('gpio-usb-b-connector')
      ? unusedConnector(run, node)
      : run.parts.fact(node, 'isCableDetector') && unusedExtcon(run, node);
    if (finding) yield finding;
  }
  for (const node of enabledWith(run, 'data-role')) {
    const finding = node.string('data-role') === 'dual' && unusedConnector(run, node);
    if (finding) yield finding;
  }
}

export const unusedDetectors: Rule = {
  check,
  findings: {
    'cable-detector-unused': {
      summary: 'An ID or VBUS detector is described, and no controller listens to it',
      explanation:
        'The detector probes and sees the cable, but tells only a controller that names it in extcon, or that has usb-role-switch and is linked to it. The port keeps the role that it started in.',
      merging: { followsFrom: 'any' },
    },
  },
};
