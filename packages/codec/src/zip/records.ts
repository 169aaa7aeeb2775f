import { isAscii } from "node:buffer";

// The records of PKWARE's ".ZIP File Format Specification", §4.3, as far as version 2.0 has them.

export interface ZipEntry {
  name: Buffer;
  date: Date;
  /** Its sizes and checksum follow its data, because they are not known before. */
  streamed: boolean;
  offset: number;
  crc: number;
  size: number;
  packedSize: number;
}

const VERSION = 20;
const DEFLATED = 8;
const HAS_DESCRIPTOR = 1 << 3;
const NAME_IS_UTF8 = 1 << 11;

/** A record's fields, written one after the other. */
class Fields {
  readonly bytes: Buffer;
  #at = 0;

  constructor(signature: number, length: number) {
    this.bytes = Buffer.allocUnsafe(length);
    this.long(signature);
  }

  short(value: number): this {
    this.#at = this.bytes.writeUInt16LE(value, this.#at);
    return this;
  }

  long(value: number): this {
    this.#at = this.bytes.writeUInt32LE(value, this.#at);
    return this;
  }

  measures({ crc, packedSize, size }: ZipEntry): this {
    return this.long(crc).long(packedSize).long(size);
  }

  description(entry: ZipEntry): this {
    const { name, date, streamed } = entry;
    const flags = (streamed ? HAS_DESCRIPTOR : 0) | (isAscii(name) ? 0 : NAME_IS_UTF8);
    const time =
      (date.getUTCHours() << 11) | (date.getUTCMinutes() << 5) | (date.getUTCSeconds() >> 1);
    const year = Math.min(Math.max(date.getUTCFullYear() - 1980, 0), 127);
    const day = (year << 9) | ((date.getUTCMonth() + 1) << 5) | date.getUTCDate();
    this.short(VERSION).short(flags).short(DEFLATED).short(time).short(day);
    return this.measures(entry).short(name.length).short(0);
  }

  endWith(name: Buffer): Buffer {
    this.bytes.set(name, this.#at);
    return this.bytes;
  }
}

export function localHeader(entry: ZipEntry): Buffer {
  return new Fields(0x04034b50, 30 + entry.name.length).description(entry).endWith(entry.name);
}

export function dataDescriptor(entry: ZipEntry): Buffer {
  return new Fields(0x08074b50, 16).measures(entry).bytes;
}

export function directoryEntry(entry: ZipEntry): Buffer {
  const fields = new Fields(0x02014b50, 46 + entry.name.length).short(VERSION).description(entry);
  // No comment, disk or attributes.
  return fields.short(0).short(0).short(0).long(0).long(entry.offset).endWith(entry.name);
}

export function directoryEnd({ count, size, offset }: Record<"count" | "size" | "offset", number>) {
  const onTheOnlyDisk = new Fields(0x06054b50, 22).short(0).short(0);
  return onTheOnlyDisk.short(count).short(count).long(size).long(offset).short(0).bytes;
}
