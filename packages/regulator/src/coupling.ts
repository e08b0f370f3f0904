// Regulators whose voltages must stay close to each other's.
import { DeviceError, ProbeDeferral, type Device, type Errno } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

const COUPLED = 'regulator-coupled-with';
const SPREAD = 'regulator-coupled-max-spread';

const partnersOf = (node: DtNode) => (node.cells(COUPLED) ?? []).map((phandle) => node.tree.byPhandle(phandle));

/** Nobody gets a regulator until all that it is coupled with have registered. */
export function awaitCoupled({ kernel: { topology } }: Device, node: DtNode): void {
  partnersOf(node).forEach((supplier, cell) => {
    if (!supplier) return;
    if (!topology.disabledAncestorOf(supplier) && topology.ownerOf(supplier)?.status === 'bound') return;
    throw new ProbeDeferral({ supplier, noun: 'coupled regulator', via: { node, property: COUPLED, cell } });
  });
}

/** What the core asks of a coupling. Chips with a coupler of their own couple only the rails of a PMIC. */
export function checkCoupling(node: DtNode, isUnswitched: boolean): void {
  const partners = partnersOf(node);
  const refuse = (errno: Errno, property: string, problem: string, fix: string) =>
    DeviceError.of(errno, {
      id: 'regulator-coupling',
      message: `${node.name} ${problem}`,
      at: { node, property },
      fix,
    });
  partners.forEach((partner, index) => {
    const back = partner ? partnersOf(partner) : [];
    if (!partner || !back.includes(node) || back.length !== partners.length) {
      const problem = `is coupled with ${partner?.name ?? 'a missing node'}, which is not coupled with it in the same way`;
      throw refuse('EPERM', COUPLED, problem, `give each of the regulators ${COUPLED}, naming the other`);
    }
    const spread = node.cells(SPREAD)?.[index];
    if (!spread || spread !== partner.cells(SPREAD)?.[back.indexOf(node)]) {
      const problem = `and ${partner.name} do not agree on how far their voltages may differ`;
      throw refuse('EPERM', SPREAD, problem, `give both the same ${SPREAD}, above 0`);
    }
  });
  if (partners.length > 1) {
    throw refuse('EPERM', COUPLED, 'is one of more than two coupled regulators', 'couple them in pairs at most');
  }
  // The core takes one that nothing switches for always on, if its input is.
  if (partners.length > 0 && !isUnswitched && !node.has('regulator-always-on')) {
    throw refuse('ENOTSUPP', COUPLED, 'is coupled, but not always on', 'add regulator-always-on');
  }
}
