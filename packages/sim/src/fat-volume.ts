const SECTOR = 512;
const ENTRY = 32;
/** With one more cluster a volume is FAT16. */
const MAX_CLUSTERS = 4084;
const FIRST_CLUSTER = 2;
const LAST_IN_CHAIN = 0xfff;
const FIXED_DISK = 0xf8;
const ARCHIVE = 0x20;
/** 1 January 1980, so that the same files give the same bytes. */
const DATE = (1 << 5) | 1;
const SHORT_NAME = /^([A-Z0-9_~-]{1,8})(?:\.([A-Z0-9_~-]{1,3}))?$/;

/**
 * The bytes of a FAT12 volume with no partition table, just large enough for `files` and at least 64 KiB.
 * It can be the start of a larger disk. Names are upper-case 8.3 names in the root folder, such as `README.TXT`.
 */
export function fatVolume(files: Readonly<Record<string, string | Uint8Array>>): Uint8Array {
  const utf8 = new TextEncoder();
  const entries = Object.entries(files).map(([name, content]) => {
    const [, base, extension = ''] = SHORT_NAME.exec(name) ?? [];
    if (!base) throw new RangeError(`"${name}" is not an upper-case 8.3 name, such as README.TXT`);
    const bytes = typeof content === 'string' ? utf8.encode(content) : content;
    return { name: base.padEnd(8) + extension.padEnd(3), bytes, clusters: Math.ceil(bytes.length / SECTOR) };
  });
  const used = entries.reduce((sum, { clusters }) => sum + clusters, 0);
  if (used > MAX_CLUSTERS || entries.length > MAX_CLUSTERS) {
    throw new RangeError(`the files do not fit in a FAT12 volume of ${MAX_CLUSTERS} sectors`);
  }

  // A cluster is one sector.
  const clusters = Math.max(used, 121);
  const fatSectors = Math.ceil(((FIRST_CLUSTER + clusters) * 1.5) / SECTOR);
  const rootSectors = Math.max(Math.ceil((entries.length * ENTRY) / SECTOR), 4);
  const root = (1 + 2 * fatSectors) * SECTOR;
  const data = root + rootSectors * SECTOR;
  const volume = new Uint8Array(data + clusters * SECTOR);
  const view = new DataView(volume.buffer);
  const put16 = (at: number, value: number) => view.setUint16(at, value, true);

  volume.set([0xeb, 0x3c, 0x90, ...utf8.encode('SIM'.padEnd(8))]);
  put16(11, SECTOR);
  volume[13] = 1; // sectors in a cluster
  put16(14, 1); // reserved sectors
  volume[16] = 2; // copies of the table
  put16(17, (rootSectors * SECTOR) / ENTRY);
  put16(19, volume.length / SECTOR);
  volume[21] = FIXED_DISK;
  put16(22, fatSectors);
  put16(24, 1); // sectors in a track
  put16(26, 1); // heads
  volume.set([0x80, 0, 0x29, 1, 0, 0, 0, ...utf8.encode('NO NAME    FAT12   ')], 36);
  put16(510, 0xaa55);

  const link = (cluster: number, next: number) => {
    const at = SECTOR + Math.floor(cluster * 1.5);
    put16(at, view.getUint16(at, true) | (cluster % 2 ? next << 4 : next));
  };
  link(0, 0xf00 | FIXED_DISK);
  link(1, LAST_IN_CHAIN);

  let free = FIRST_CLUSTER;
  entries.forEach(({ name, bytes, clusters }, index) => {
    const at = root + index * ENTRY;
    volume.set([...utf8.encode(name), ARCHIVE], at);
    for (const field of [16, 18, 24]) put16(at + field, DATE);
    put16(at + 26, clusters ? free : 0);
    view.setUint32(at + 28, bytes.length, true);
    volume.set(bytes, data + (free - FIRST_CLUSTER) * SECTOR);
    for (let left = clusters; left > 0; left--, free++) link(free, left > 1 ? free + 1 : LAST_IN_CHAIN);
  });
  volume.copyWithin((1 + fatSectors) * SECTOR, SECTOR, (1 + fatSectors) * SECTOR);
  return volume;
}
