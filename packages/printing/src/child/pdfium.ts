// PDFium, which is Chrome's PDF viewer, as WebAssembly. It runs no script of a document. This file
// hides its C interface: handles are numbers, and what is opened must be closed.
/// <reference types="emscripten" />
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { init } from "@embedpdf/pdfium";
import type { Raster } from "./raster.js";

const wasm = readFileSync(createRequire(import.meta.url).resolve("@embedpdf/pdfium/pdfium.wasm"));
const lib = await init({ wasmBinary: new Uint8Array(wasm).buffer });
const { pdfium: runtime } = lib;
lib.PDFiumExt_Init();

const [WRONG_PASSWORD, UNKNOWN_SECURITY] = [4, 5];
const WITHOUT_ENCRYPTION = 3;
const [WITH_ANNOTATIONS, AS_RGBA] = [0x01, 0x10];
const DYNAMIC_XFA = 2;
const HIDDEN = 1 << 1;
const WHITE = 0xffffffff;

/** Memory of PDFium's, for a call to read from or to write into. */
class Block implements Disposable {
  readonly address: number;
  readonly #size: number;

  constructor(size: number) {
    this.address = runtime.wasmExports.malloc(size + 1);
    if (!this.address) throw new RangeError("PDFium is out of memory.");
    this.#size = size;
  }

  /** Valid until the next call into PDFium, whose memory moves when it grows. */
  get bytes(): Buffer {
    return Buffer.from(runtime.HEAPU8.buffer, this.address, this.#size);
  }

  [Symbol.dispose](): void {
    runtime.wasmExports.free(this.address);
  }
}

/** A C struct of three words: a number, a callback, and a zero. */
function withCallback(first: number, signature: string, callback: (...args: number[]) => number) {
  const block = new Block(12);
  const pointer = runtime.addFunction(callback, signature);
  for (const [index, word] of [first, pointer, 0].entries())
    block.bytes.writeUInt32LE(word, index * 4);
  return {
    address: block.address,
    [Symbol.dispose]() {
      runtime.removeFunction(pointer);
      block[Symbol.dispose]();
    },
  };
}

/** For the functions that give the length in bytes, and fill a buffer if it is long enough. */
function textFrom(get: (buffer: number, length: number) => number): string {
  const length = get(0, 0);
  using block = new Block(length);
  get(block.address, length);
  return block.bytes.toString("utf16le").replace(/\0$/, "");
}

export class PdfiumDocument implements Disposable {
  readonly #handle: number;
  readonly #source: Disposable | undefined;

  private constructor(handle: number, source?: Disposable) {
    this.#handle = handle;
    this.#source = source;
  }

  /** A file that only restricts its use opens with the empty password. */
  static open(bytes: Uint8Array): PdfiumDocument | "protected" | "damaged" {
    const source = withCallback(bytes.length, "iiiii", (_, start = 0, buffer = 0, size = 0) => {
      runtime.HEAPU8.set(bytes.subarray(start, start + size), buffer);
      return 1;
    });
    const handle = lib.FPDF_LoadCustomDocument(source.address, "");
    if (handle) return new PdfiumDocument(handle, source);
    source[Symbol.dispose]();
    const isLocked = [WRONG_PASSWORD, UNKNOWN_SECURITY].includes(lib.FPDF_GetLastError());
    return isLocked ? "protected" : "damaged";
  }

  /** Each page's object number, or 0 for a page that the file lacks. */
  get pageObjects(): number[] {
    return Array.from({ length: lib.FPDF_GetPageCount(this.#handle) }, (_, index) =>
      lib.EPDFDoc_GetPageObjectNumberByIndex(this.#handle, index),
    );
  }

  /** Its pages are only a wrapper, and the form is laid out from XML. */
  get isDynamicXfa(): boolean {
    return lib.FPDF_GetFormType(this.#handle) === DYNAMIC_XFA;
  }

  get embeddedFiles(): { name: string; read(): Buffer | undefined }[] {
    return Array.from({ length: lib.FPDFDoc_GetAttachmentCount(this.#handle) }, (_, index) => {
      const file = lib.FPDFDoc_GetAttachment(this.#handle, index);
      function read() {
        using length = new Block(4);
        if (!lib.FPDFAttachment_GetFile(file, 0, 0, length.address)) return undefined;
        const size = length.bytes.readUInt32LE();
        using content = new Block(size);
        lib.FPDFAttachment_GetFile(file, content.address, size, length.address);
        return Buffer.from(content.bytes);
      }
      return { name: textFrom((...to) => lib.FPDFAttachment_GetName(file, ...to)), read };
    });
  }

  page(index: number): PdfiumPage {
    const handle = lib.FPDF_LoadPage(this.#handle, index);
    if (!handle) throw new RangeError("PDFium cannot load the page.");
    return new PdfiumPage(handle);
  }

  /** A document of that one page, with its annotations made a part of its content. */
  flattened(index: number): PdfiumDocument {
    const copy = new PdfiumDocument(lib.FPDF_CreateNewDocument());
    lib.FPDF_ImportPages(copy.#handle, this.#handle, String(index + 1), 0);
    using page = copy.page(0);
    page.flatten();
    return copy;
  }

  /** Decrypted and repaired, in the plainest syntax. Objects keep their numbers. */
  save(): Buffer {
    const chunks: Buffer[] = [];
    using sink = withCallback(1, "iiii", (_, data = 0, size = 0) => {
      chunks.push(Buffer.copyBytesFrom(runtime.HEAPU8, data, size));
      return 1;
    });
    if (!lib.FPDF_SaveAsCopy(this.#handle, sink.address, WITHOUT_ENCRYPTION)) {
      throw new RangeError("PDFium cannot write the document.");
    }
    return Buffer.concat(chunks.splice(0));
  }

  [Symbol.dispose](): void {
    lib.FPDF_CloseDocument(this.#handle);
    this.#source?.[Symbol.dispose]();
  }
}

export type Box = [left: number, bottom: number, right: number, top: number];

export class PdfiumPage implements Disposable {
  /** In points, as it is seen. */
  readonly width: number;
  readonly height: number;
  readonly #handle: number;

  constructor(handle: number) {
    this.#handle = handle;
    this.width = lib.FPDF_GetPageWidthF(handle);
    this.height = lib.FPDF_GetPageHeightF(handle);
  }

  /** Has PDFium draw the annotation at that place in the page's list. Says whether it could. */
  drawAnew(index: number, isField: boolean): boolean {
    const generate = isField ? lib.EPDFAnnot_GenerateFormFieldAP : lib.EPDFAnnot_GenerateAppearance;
    return this.#withAnnotation(index, generate);
  }

  /** PDFium leaves a field to its form filler, which would draw it anew. A stamp it renders as it is. */
  turnIntoStamp(index: number): void {
    using name = new Block(12);
    name.bytes.write("Stamp\0", "utf16le");
    this.#withAnnotation(index, (it) => lib.FPDFAnnot_SetStringValue(it, "Subtype", name.address));
  }

  hideAllBut(shown: number[]): void {
    for (let index = lib.FPDFPage_GetAnnotCount(this.#handle) - 1; index >= 0; index--) {
      if (!shown.includes(index))
        this.#withAnnotation(index, (it) => lib.FPDFAnnot_SetFlags(it, HIDDEN));
    }
  }

  #withAnnotation(index: number, use: (annotation: number) => boolean): boolean {
    const annotation = lib.FPDFPage_GetAnnot(this.#handle, index);
    const result = use(annotation);
    lib.FPDFPage_CloseAnnot(annotation);
    return result;
  }

  flatten(): void {
    lib.FPDFPage_Flatten(this.#handle, 0);
  }

  /** With `dots` pixels for each point. */
  render(dots: number, withAnnotations: boolean): Raster {
    const [width, height] = [
      Math.round(this.width * dots) || 1,
      Math.round(this.height * dots) || 1,
    ];
    const bitmap = lib.FPDFBitmap_Create(width, height, 0);
    if (!bitmap) throw new RangeError("PDFium is out of memory.");
    lib.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
    const flags = AS_RGBA | (withAnnotations ? WITH_ANNOTATIONS : 0);
    lib.FPDF_RenderPageBitmap(bitmap, this.#handle, 0, 0, width, height, 0, flags);
    const rgba = runtime.HEAPU8.subarray(lib.FPDFBitmap_GetBuffer(bitmap));
    const samples = new Uint8Array(width * height * 3);
    for (let from = 0, to = 0; to < samples.length; from++) {
      if (from % 4 < 3) samples[to++] = rgba[from] ?? 0;
    }
    lib.FPDFBitmap_Destroy(bitmap);
    return { width, height, bits: 8, colours: 3, samples };
  }

  /** The text within each box. */
  textsIn(boxes: Box[]): string[] {
    const text = lib.FPDFText_LoadPage(this.#handle);
    const texts = boxes.map(([left, bottom, right, top]) =>
      textFrom(
        (to, bytes) =>
          2 * lib.FPDFText_GetBoundedText(text, left, top, right, bottom, to, bytes / 2),
      ),
    );
    lib.FPDFText_ClosePage(text);
    return texts;
  }

  /** The characters whose fonts the file does not bring along. */
  get borrowedCharacters(): string {
    const text = lib.FPDFText_LoadPage(this.#handle);
    const characters = Array.from({ length: lib.FPDFText_CountChars(text) }, (_, index) => {
      const font = lib.FPDFTextObj_GetFont(lib.FPDFText_GetTextObject(text, index));
      const isBorrowed = font && lib.FPDFFont_GetIsEmbedded(font) === 0;
      return isBorrowed ? String.fromCodePoint(lib.FPDFText_GetUnicode(text, index)) : "";
    });
    lib.FPDFText_ClosePage(text);
    return characters.join("");
  }

  [Symbol.dispose](): void {
    lib.FPDF_ClosePage(this.#handle);
  }
}
