import type { FindingReport, RelatedReport } from '@sdk/board';
import type { Catalogue } from '../catalogue/catalogue.js';
import { findingCatalogue } from '../catalogue/index.js';
import { describeFinding, type CheckedBoard } from './checked-board.js';

/** SARIF reads `[text](target)` as a link and `{0}` as a placeholder. */
const messageOf = (text: string) => ({ text: text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&') });

function uriOf(file: string): string {
  const path = file.replaceAll('\\', '/');
  const encoded = path.split('/').map(encodeURIComponent).join('/');
  if (/^[A-Za-z]:\//.test(path)) return `file:///${encoded.replace('%3A', ':')}`;
  return path.startsWith('/') ? `file://${encoded}` : encoded;
}

function locationOf({ node, location, excerpt }: Omit<RelatedReport, 'message'>, boardFile: string) {
  const region = location && {
    startLine: location.line,
    startColumn: location.column,
    ...(excerpt && { endColumn: location.column + Math.max(1, excerpt.length) }),
  };
  return {
    physicalLocation: { artifactLocation: { uri: uriOf(location?.file ?? boardFile) }, ...(region && { region }) },
    logicalLocations: [{ fullyQualifiedName: node, kind: 'element' }],
  };
}

function resultOf(finding: FindingReport, file: string, ruleIndex: number) {
  const { id, severity, node, property = '', related } = finding;
  return {
    ruleId: id,
    ruleIndex,
    level: severity,
    message: messageOf(describeFinding(finding)),
    analysisTarget: { uri: uriOf(file) },
    locations: [locationOf(finding, file)],
    relatedLocations: related.map((other, index) => ({
      id: index,
      ...locationOf(other, file),
      message: messageOf(other.message),
    })),
    partialFingerprints: { 'nodeAndProperty/v1': [id, node, property].join(' ') },
  };
}

/** A SARIF 2.1.0 log, for code scanning services and editors. */
export function formatSarif(
  boards: readonly CheckedBoard[],
  { version, catalogue = findingCatalogue }: { readonly version: string; readonly catalogue?: Catalogue },
): string {
  const ids = [...new Set(boards.flatMap(({ findings }) => findings.map(({ id }) => id)))].sort();
  const rules = ids.map((id) => {
    const doc = catalogue[id];
    if (!doc) return { id };
    const explanation = messageOf(doc.explanation);
    return { id, shortDescription: messageOf(doc.summary), fullDescription: explanation, help: explanation };
  });
  const failures = boards.flatMap(({ file, error }) =>
    error === undefined
      ? []
      : {
          level: 'error',
          message: messageOf(error),
          locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(file) } } }],
        },
  );

  const run = {
    tool: { driver: { name: 'bringup', version, rules } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: failures }],
    columnKind: 'utf16CodeUnits',
    results: boards.flatMap(({ file, findings }) =>
      findings.map((finding) => resultOf(finding, file, ids.indexOf(finding.id))),
    ),
  };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}
