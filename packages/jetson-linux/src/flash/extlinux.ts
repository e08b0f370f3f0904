import type { SourceLocation } from '@sdk/dt';

/** A keyword's value, and its line. */
export interface Line {
  readonly value: string;
  readonly location: SourceLocation;
}

/** One `LABEL` of an extlinux.conf. */
export interface Entry {
  readonly label: Line;
  fdt?: Line;
  overlays?: Line;
  fdtdir?: Line;
  append?: Line;
  initrd?: Line;
}

/** The entries of an extlinux.conf, and the one that boots if nobody chooses: its `DEFAULT`, or else the first. */
export function parseExtlinux(file: string, text: string) {
  const entries: Entry[] = [];
  let named: Line | undefined;
  text.split('\n').forEach((source, index) => {
    const [, indent = '', keyword = '', gap = '', value = ''] = /^(\s*)(\w+)(\s+)([^#]*[^#\s])/.exec(source) ?? [];
    const line = {
      value,
      location: { file, line: index + 1, column: indent.length + 1, length: (keyword + gap + value).length },
    };
    const entry = entries.at(-1);
    if (/^label$/i.test(keyword)) entries.push({ label: line });
    else if (/^default$/i.test(keyword)) named = line;
    else if (entry && /^(fdt|devicetree)$/i.test(keyword)) entry.fdt = line;
    else if (entry && /^(fdt)?overlays$/i.test(keyword)) entry.overlays = line;
    else if (entry && /^(fdt|devicetree)dir$/i.test(keyword)) entry.fdtdir = line;
    else if (entry && /^append$/i.test(keyword)) entry.append = line;
    else if (entry && /^initrd$/i.test(keyword)) entry.initrd = line;
  });
  const booted = entries.find(({ label }) => label.value === named?.value) ?? entries[0];
  return { entries, named, booted };
}
