import type { FixReport, RelatedReport } from '@sdk/board';
import type { Catalogue } from '@sdk/core';
import { findingCatalogue } from '../catalogue.js';
import { leftOutLines } from '../comparison.js';
import { uncheckedOn, type CheckedBoard } from './checked-board.js';
import { annotationsOf, describeFinding, positionOf, UNREADABLE, type DistinctFinding } from './distinct-findings.js';

/** SARIF reads `[text](target)` as a link and `{0}` as a placeholder. */
const messageOf = (text: string) => ({ text: text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&') });

function uriOf(file: string): string {
  const path = file.replaceAll('\\', '/');
  const encoded = path.split('/').map(encodeURIComponent).join('/');
  if (/^[A-Za-z]:\//.test(path)) return `file:///${encoded.replace('%3A', ':')}`;
  return path.startsWith('/') ? `file://${encoded}` : encoded;
}

function locationOf({ node, location, excerpt }: Omit<RelatedReport, 'message'>, boardFile: string) {
  const position = positionOf({ location });
  const region = position && {
    startLine: position.line,
    startColumn: position.column,
    ...(excerpt && { endColumn: position.column + Math.max(1, excerpt.length) }),
  };
  return {
    physicalLocation: { artifactLocation: { uri: uriOf(location?.file ?? boardFile) }, ...(region && { region }) },
    ...(node && { logicalLocations: [{ fullyQualifiedName: node, kind: 'element' }] }),
  };
}

/** By lines rather than bytes, since SARIF gives text to insert without an encoding. */
function fixOf({ title, hunks }: FixReport) {
  const replacementOf = ({ line, removed, added }: FixReport['hunks'][number]) => {
    const lines = removed.split(/\r\n?|\n/);
    const end = { endLine: line + lines.length - 1, endColumn: lines.at(-1)!.replace(/^\ufeff/, '').length + 1 };
    return {
      deletedRegion: { startLine: line, startColumn: 1, ...end },
      insertedContent: { text: added.replace(/^\ufeff/, '') },
    };
  };
  return {
    description: messageOf(title),
    artifactChanges: [...new Set(hunks.map(({ file }) => file))].map((file) => ({
      artifactLocation: { uri: uriOf(file) },
      replacements: hunks.filter((hunk) => hunk.file === file).map(replacementOf),
    })),
  };
}

function resultOf(finding: DistinctFinding, ruleIndex: number) {
  const { id, severity, message, node, property = '', related, boards, fixes } = finding;
  const [file] = boards;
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
    ...(fixes && { fixes: fixes.map(fixOf) }),
    partialFingerprints: { 'nodeAndProperty/v1': [id, node || message, property].join(' ') },
    properties: { boards },
  };
}

/** A SARIF 2.1.0 log, for code scanning services and editors. */
export function formatSarif(
  boards: readonly CheckedBoard[],
  { version, catalogue = findingCatalogue }: { readonly version: string; readonly catalogue?: Catalogue },
): string {
  const findings = annotationsOf(boards);
  const ids = [...new Set(findings.map(({ id }) => id))].sort();
  const rules = ids.map((id) => {
    if (id === UNREADABLE) return { id, shortDescription: messageOf('The tree cannot be read, so it was not checked') };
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
  const unchecked = uncheckedOn(boards).map(({ id, message }) => ({
    level: 'note',
    descriptor: { id },
    message: messageOf(`Not checked: ${message}`),
  }));
  const leftOut = leftOutLines(boards.map(({ against }) => against)).map((line) => ({
    level: 'note',
    descriptor: { id: 'against' },
    message: messageOf(line),
  }));

  const run = {
    tool: { driver: { name: 'bringup', version, rules } },
    invocations: [
      {
        executionSuccessful: failures.length === 0,
        toolExecutionNotifications: failures,
        toolConfigurationNotifications: [...leftOut, ...unchecked],
      },
    ],
    columnKind: 'utf16CodeUnits',
    results: findings.map((finding) => resultOf(finding, ids.indexOf(finding.id))),
  };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}
