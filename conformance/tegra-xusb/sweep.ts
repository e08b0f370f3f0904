import { bootStock, stockTree } from '../support/stock-board.js';

const keyOf = ({ id, node, property }) => `${id} ${node} ${property}`;
const serious = ({ findings }) => findings.filter(({ severity }) => severity !== 'note');
const countDown = ({ devices }) => devices.filter(({ status }) => status === 'failed' || status === 'deferred').length;

/** Flips each status, drops each property, swaps the first two names, and shifts the last cell of each number. */
function editsOf(node) {
  const edits = [`status = "${node.enabled ? 'disabled' : 'okay'}";`];
  for (const { name, bytes } of node.enabled ? node.properties : []) {
    if (['phandle', 'compatible', 'status'].includes(name)) continue;
    edits.push(`/delete-property/ ${name};`);
    const [first, second, ...rest] = name.endsWith('-names') ? node.strings(name) : [];
    if (second) edits.push(`${name} = "${[second, first, ...rest].join('", "')}";`);
    if (bytes.length === 4 && /num-lanes|companion/.test(name)) edits.push(`${name} = <${node.u32(name) + 1}>;`);
    if (name === 'nvidia,function') {
      const others = node.name.startsWith('usb2') ? ['snps', 'xusb'] : ['usb3-ss', 'sata'];
      edits.push(...others.filter((other) => other !== node.string(name)).map((other) => `${name} = "${other}";`));
    }
  }
  return [...edits.map((body) => [node, body]), ...(node.enabled ? node.children.flatMap(editsOf) : [])];
}

/** The edits to the blocks that match `compatible` which take something down unblamed, or give several errors. */
export function sweep(board: string, compatible: RegExp) {
  const stock = bootStock(board);
  const known = serious(stock).map(keyOf);
  const blocks = stockTree(board)
    .nodes()
    .filter((node) => node.enabled && compatible.test(node.compatible.join()));
  const edits = blocks.flatMap(editsOf);

  const misses = edits.flatMap(([{ path }, body]) => {
    const report = bootStock(board, `&{${path}} { ${body} };`);
    const added = serious(report).filter((finding) => !known.includes(keyOf(finding)));
    const lost = report.usb.length < stock.usb.length || report.pci.length < stock.pci.length;
    // Switching a controller or a root port off is meant to lose what is behind it.
    const isMeant = body.includes('disabled') && added.length === 0 && countDown(report) === countDown(stock);
    const isHurt = !isMeant && (lost || countDown(report) > countDown(stock));
    const isBlamed = added.some(({ node, related }) => node === path || related.some((other) => other.node === path));
    // A list that cannot be read is also remarked on by the board, for each controller that has it.
    const errors = added.filter(({ id, severity }) => severity === 'error' && id !== 'malformed-property');
    const isVague = added.some(({ message, fix }) => !fix || `${message} ${fix}`.includes('undefined'));
    return errors.length > 1 || isVague || (isHurt && !isBlamed)
      ? [`${path} ${body} -> ${added.map(keyOf).join(', ')}`]
      : [];
  });
  return { edits: edits.length, misses };
}
