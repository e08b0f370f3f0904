import type { PlacedFinding, Run } from '@sdk/run';

/**
 * The findings as they hold for the kernel that the tree is written for. Under a vendor's, one that rests on what only
 * mainline demands is left out, or becomes a note that says why.
 */
export function applyVendorExceptions(
  run: Run,
  findings: readonly PlacedFinding[],
  context: { readonly isCertain: boolean },
): PlacedFinding[] {
  const noted = new Set<string>();
  return findings.flatMap((finding) => {
    const exception = run.vendorKernel?.exceptionFor(finding, run, context);
    if (exception === undefined) return finding;
    const key = `${finding.id} ${finding.at.node.path} ${finding.at.property}`;
    if (exception === 'ignore' || noted.has(key)) return [];
    noted.add(key);
    return { ...finding, severity: 'note', message: `${finding.message} (but ${exception.because})` };
  });
}
