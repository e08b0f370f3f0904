/** One direction of a mode, in pixels or lines. */
export interface Timing {
  readonly active: number;
  readonly frontPorch: number;
  readonly sync: number;
  readonly backPorch: number;
}

/** A display's pixel clock and timings. */
export interface DisplayMode {
  readonly pixelClockKHz: number;
  readonly horizontal: Timing;
  readonly vertical: Timing;
}

type Counts = readonly [active: number, frontPorch: number, sync: number, backPorch: number];

const timing = ([active, frontPorch, sync, backPorch]: Counts): Timing => ({ active, frontPorch, sync, backPorch });

const mode = (pixelClockKHz: number, horizontal: Counts, vertical: Counts): DisplayMode => ({
  pixelClockKHz,
  horizontal: timing(horizontal),
  vertical: timing(vertical),
});

const CLAA101WB = mode(69_300, [1366, 48, 32, 20], [768, 16, 8, 16]);

/** The mode of each simple panel, by `compatible`. */
export const panelModes: Readonly<Record<string, DisplayMode>> = {
  'auo,b101aw03': mode(51_450, [1024, 156, 8, 156], [600, 16, 6, 16]),
  'chunghwa,claa101wa01a': mode(72_070, [1366, 58, 58, 58], [768, 4, 4, 4]),
  'chunghwa,claa101wb01': CLAA101WB,
  'chunghwa,claa101wb03': CLAA101WB,
  'panasonic,vvx10f004b00': mode(157_200, [1920, 154, 16, 32], [1200, 17, 2, 16]),
  'samsung,ltn101nt05': mode(54_030, [1024, 24, 136, 160], [600, 3, 6, 61]),
};

const EDID_BLOCK = 128;
const EDID_HEADER = [0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00];
const DESCRIPTORS = [54, 72, 90, 108];

/** What makes these bytes no EDID, if anything does. */
export function edidProblem(edid: Uint8Array): string | undefined {
  const length = EDID_BLOCK * (1 + (edid[126] ?? 0));
  if (edid.length < length) return `it has ${edid.length} of its ${length} bytes`;
  if (EDID_HEADER.some((byte, index) => edid[index] !== byte)) return 'it does not start with the EDID header';
  const sum = edid.subarray(0, EDID_BLOCK).reduce((total, byte) => total + byte, 0);
  return sum % 256 === 0 ? undefined : 'its checksum is wrong';
}

/** The detailed timings of an EDID's first block, of which the first is the preferred one. */
export function edidModes(edid: Uint8Array): DisplayMode[] {
  return DESCRIPTORS.flatMap((start) => {
    const byte = (index: number) => edid[start + index] ?? 0;
    // Each count keeps its high bits in a byte that it shares with others.
    const bits = (index: number, low: number, count: number) => (byte(index) >> low) & ((1 << count) - 1);
    const counts = (at: number, frontPorch: number, sync: number): Counts => {
      const blanking = byte(at + 1) | (bits(at + 2, 0, 4) << 8);
      return [byte(at) | (bits(at + 2, 4, 4) << 8), frontPorch, sync, blanking - frontPorch - sync];
    };
    const clock = byte(0) | (byte(1) << 8);
    if (clock === 0) return [];
    return mode(
      clock * 10,
      counts(2, byte(8) | (bits(11, 6, 2) << 8), byte(9) | (bits(11, 4, 2) << 8)),
      counts(5, bits(10, 4, 4) | (bits(11, 2, 2) << 4), bits(10, 0, 4) | (bits(11, 0, 2) << 4)),
    );
  });
}
