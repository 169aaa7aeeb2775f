import {
  collapse,
  isSafePath,
  type Payload,
  type PayloadFile,
  readingsOf,
  tidyPath,
} from "@weibel/codec";

export const MESSAGES_FILE = "messages.jsonl";
export const RECORDS_FILE = "records.jsonl";

export function isReservedPath(path: string): boolean {
  const [top = ""] = tidyPath(path).toLowerCase().split("/");
  return top === MESSAGES_FILE || top === RECORDS_FILE;
}

/** As a Windows share compares: by upper case, and without the dots and spaces that end a name. */
const lower = (path: string) =>
  path
    .normalize("NFC")
    .toUpperCase()
    .toLowerCase()
    .replace(/(?<=[^. /])[. ]+(?=\/|$)/g, "");
const fold = (path: string) => collapse(tidyPath(path)).normalize("NFC").toLowerCase();
const lastName = (path: string) => path.slice(path.lastIndexOf("/") + 1);

const known = new WeakMap<Payload, FilePaths>();

export function filePathsOf(payload: Payload): FilePaths {
  const paths = known.get(payload) ?? new FilePaths(payload);
  known.set(payload, paths);
  return paths;
}

/** Which file of a payload a message means, and under which path it is delivered. */
export class FilePaths {
  readonly #payload: Payload;
  /** Files that cannot be delivered under their own path, with the one that they get. */
  readonly #renamed = new Map<PayloadFile, string>();
  readonly #byNewPath = new Map<string, PayloadFile>();
  /** The paths of its files and of their folders, in lower case. */
  readonly #own: Set<string>;
  readonly #folders: Set<string>;
  #near: Record<"paths" | "names", Map<string, Set<PayloadFile>>> | undefined;

  /** Paths must differ in more than case, or on a Windows share one file would replace another. */
  constructor(payload: Payload) {
    this.#payload = payload;
    const own = new Set(payload.files.map(({ path }) => lower(path)));
    this.#own = own;
    this.#folders = new Set([...own].flatMap(foldersOf));
    const taken = new Set(this.#folders);
    for (const file of payload.files) {
      const usable = isReservedPath(file.path) ? `_${file.path}` : file.path;
      let path = usable;
      const isFree = () => !taken.has(lower(path)) && (path === file.path || !own.has(lower(path)));
      for (let copy = 2; !isFree(); copy++) path = numbered(usable, copy);
      taken.add(lower(path));
      if (path === file.path) continue;
      this.#renamed.set(file, path);
      this.#byNewPath.set(path, file);
    }
  }

  /** The file with that path, however its umlauts and spaces are written. */
  exactly(pathFileName: string): PayloadFile | undefined {
    return this.#payload.find(pathFileName);
  }

  /**
   * The only file whose path differs just in case or code page, else the only one with that name in
   * any folder. The second is not tried among several messages: it could be another person's.
   */
  nearly(pathFileName: string): PayloadFile | undefined {
    this.#near ??= { paths: this.#index(fold), names: this.#index((path) => lastName(fold(path))) };
    const wanted = readingsOf(pathFileName).map(fold);
    const among = (index: Map<string, Set<PayloadFile>>, keys: string[]) =>
      new Set(keys.flatMap((key) => [...(index.get(key) ?? [])]));
    const byPath = among(this.#near.paths, wanted);
    const isAlone = this.#payload.messages.length <= 1;
    const [file, another] =
      byPath.size === 0 && isAlone ? among(this.#near.names, wanted.map(lastName)) : byPath;
    return another ? undefined : file;
  }

  #index(keyOf: (path: string) => string) {
    const index = new Map<string, Set<PayloadFile>>();
    for (const file of this.#payload.files) {
      for (const key of readingsOf(file.path).map(keyOf))
        index.set(key, (index.get(key) ?? new Set()).add(file));
    }
    return index;
  }

  /** The files that one message means by its paths. No file stands in for a second document. */
  meantBy(pathFileNames: readonly string[]): Map<string, PayloadFile> {
    const found = new Map<string, PayloadFile>();
    for (const path of pathFileNames) {
      const file = this.exactly(path) ?? this.#byNewPath.get(path);
      if (file) found.set(path, file);
    }
    const claimed = new Set(found.values());
    for (const path of new Set(pathFileNames)) {
      const file = found.has(path) ? undefined : this.nearly(path);
      if (!file || claimed.has(file)) continue;
      claimed.add(file);
      found.set(path, file);
    }
    return found;
  }

  /** The message's own spelling where that can be a path, since its reader will follow it. */
  deliveredPathOf(file: PayloadFile, pathFileName = file.path): string {
    const path = tidyPath(pathFileName);
    const isInTheWay =
      this.#folders.has(lower(path)) ||
      (lower(path) !== lower(file.path) && this.#own.has(lower(path))) ||
      foldersOf(lower(path)).some((folder) => this.#own.has(folder));
    const isUsable = isSafePath(path) && !isReservedPath(path) && !isInTheWay;
    return this.#renamed.get(file) ?? (isUsable ? path : file.path);
  }
}

function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map((slash) => path.slice(0, slash.index));
}

/** `scan-2.pdf`. The stem is cut, since a name has at most 255 bytes. */
function numbered(path: string, copy: number): string {
  const [, folder = "", stem = "", extension = ""] =
    /^(.*\/)?(.*?)(\.[^./]{1,8})?$/s.exec(path) ?? [];
  return `${folder}${[...stem].slice(0, 55).join("")}-${copy}${extension}`;
}
