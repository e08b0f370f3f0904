import { listOf, type Finding } from '@sdk/core';
import { enabledWith, type Rule, type Run } from '@sdk/run';

/** A PHY under a name that its controller's driver never asks for. */
function* check(run: Run): Iterable<Finding> {
  const property = 'phy-names';
  for (const node of enabledWith(run, 'phys')) {
    const asked = run.parts.fact(node, 'phyNames');
    const unnamed = asked?.mayBeUnnamed ? [] : [''];
    const stray = asked && (node.strings(property) ?? unnamed).find((name) => !asked.pattern.test(name));
    if (!asked || stray === undefined) continue;
    yield {
      id: 'names-mismatch',
      severity: 'warning',
      message: `the driver of ${node.name} asks for its PHY by name, so it never starts the one that ${stray ? `is called "${stray}"` : 'has none'}`,
      at: { node, property },
      affects: [node],
      fix: `name it ${listOf(
        asked.examples.map((name) => `"${name}"`),
        'or',
      )} in ${property}`,
    };
  }
}

export const unaskedNames: Rule = { check };
