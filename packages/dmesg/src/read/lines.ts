import { DtError } from '@sdk/dt';
import type { BoardLog } from '@sdk/run';

const PIECE = 1 << 16;
/** A forum may run a whole paste into one line. */
const LONGEST_LINE = 1 << 18;
const COMPRESSED = { gzip: [0x1f, 0x8b], xz: [0xfd, 0x37, 0x7a], zstd: [0x28, 0xb5, 0x2f], zip: [0x50, 0x4b, 3, 4] };
const TREE = [0xd0, 0x0d, 0xfe, 0xed];

const startsWith = (bytes: Uint8Array, magic: readonly number[]) => magic.every((byte, at) => bytes[at] === byte);

function encodingOf(head: Uint8Array, name: string): string {
  const [format] = Object.entries(COMPRESSED).find(([, magic]) => startsWith(head, magic)) ?? [];
  if (format) throw new DtError(`${name} is compressed with ${format}: unpack it, and give the text`);
  if (startsWith(head, TREE)) throw new DtError(`${name} is a device tree blob, and not a log`);
  // A serial capture may start with noise, so without a mark it takes a run of text to tell.
  const isWide = (zero: number) =>
    head.length >= 16 && head.subarray(0, 16).every((byte, at) => (byte === 0) === (at % 2 === zero));
  if (startsWith(head, [0xff, 0xfe]) || isWide(1)) return 'utf-16le';
  return startsWith(head, [0xfe, 0xff]) || isWide(0) ? 'utf-16be' : 'utf-8';
}

function* piecesOf({ name, content }: BoardLog): Iterable<string> {
  if (typeof content === 'string') {
    for (let at = 0; at < content.length; at += PIECE) yield content.slice(at, at + PIECE);
    return;
  }
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for (const bytes of ArrayBuffer.isView(content) ? [content] : content) {
    for (let at = 0; at < bytes.length; at += PIECE) {
      decoder ??= new TextDecoder(encodingOf(bytes, name));
      yield decoder.decode(bytes.subarray(at, at + PIECE), { stream: true });
    }
  }
}

/** Calls `take` for each line, numbered as an editor would. A terminal's CR CR LF is one ending. */
export function eachLine(log: BoardLog, take: (line: string, number: number) => void): void {
  let rest = '';
  let endedInReturn = false;
  let number = 0;
  for (const whole of piecesOf(log)) {
    const piece: string = endedInReturn ? whole.replace(/^\r?\n?/, '') : whole;
    endedInReturn = whole.endsWith('\r');
    const lines = piece.split(piece.includes('\r') ? /\r{0,2}\n|\r/ : '\n');
    lines[0] = rest.length < LONGEST_LINE ? rest + lines[0] : rest;
    rest = lines.pop() ?? '';
    for (const line of lines) take(line, ++number);
  }
  if (rest !== '') take(rest, number + 1);
}
