/** A TIFF of white pages, one row each, with every directory before its image data. */
export function sampleTiff({ pages = 1, compression = 4, bigEndian = false, padding = 0 } = {}) {
  const number = (value, width) => {
    const bytes = Buffer.alloc(width);
    bytes.writeUIntBE(value, 0, width);
    return bigEndian ? bytes : bytes.reverse();
  };
  const row = Buffer.concat([Buffer.from([0x80, 0x08, 0x00, 0x80]), Buffer.alloc(padding)]);
  const directorySize = 2 + 6 * 12 + 4;
  const parts = [Buffer.from(bigEndian ? "MM" : "II"), number(42, 2), number(8, 4)];
  for (let page = 0; page < pages; page++) {
    const data = 8 + page * (directorySize + row.length) + directorySize;
    const tags = { 256: 8, 257: 1, 259: compression, 262: 0, 273: data, 279: row.length };
    parts.push(
      number(6, 2),
      ...Object.entries(tags).flatMap(([tag, value]) => [
        number(Number(tag), 2),
        number(4, 2),
        number(1, 4),
        number(value, 4),
      ]),
      number(page + 1 < pages ? data + row.length : 0, 4),
      row,
    );
  }
  return Buffer.concat(parts);
}
