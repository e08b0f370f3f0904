import picocolors from 'picocolors';

/** How to format text for a terminal. */
export interface TextOptions {
  /** Use ANSI colours. Off unless given. */
  readonly color?: boolean;
}

export type Style = ReturnType<typeof picocolors.createColors>;

export const styleFor = ({ color = false }: TextOptions): Style => picocolors.createColors(color);

/** Text from a tree must not be able to move the cursor or recolour the terminal. */
export const plain = (text: string): string => text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');

/** The last part of a path: `usb@3610000`. */
export const nameIn = (path: string): string => plain(path.slice(path.lastIndexOf('/') + 1) || '/');

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** "a, b, c and 4 more". */
export function fewOf(items: readonly string[], most: number): string {
  const rest = items.length - most;
  return rest > 1 ? `${items.slice(0, most).join(', ')} and ${rest} more` : items.join(', ');
}

/** Pads each column but the last to its widest cell. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join('  ')
      .trimEnd(),
  );
}
