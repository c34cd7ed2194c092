/** A compiled protocol: plain data, which can be sent to a worker thread and run without the compiler. */

/** What protocol files call the authoring interface. */
export const LIBRARY = 'mbcheck';

/** The variable through which emitted code reaches its run-time guards. */
export const GUARDS = '__mbcheck';

export interface SourceModule {
  /** The path, as messages show it. */
  readonly file: string;
  /** Without a byte-order mark, and with `\n` for every line ending. */
  readonly source: string;
  /** For each relative import as written, the index of its module. */
  readonly imports: Readonly<Record<string, number>>;
}

export interface ProtocolSources {
  /** The protocol file comes first. */
  readonly modules: readonly SourceModule[];
}

export interface CompiledModule extends SourceModule {
  /** The body of a CommonJS module. */
  readonly code: string;
  /** The `mappings` of its source map. */
  readonly mappings: string;
}

/** Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface CompiledProtocol extends ProtocolSources {
  readonly file: string;
  readonly modules: readonly CompiledModule[];
  /** SHA-256 of the text of all modules, in hex. Paths, encodings, line endings and final blanks do not enter it. */
  readonly digest: string;
  /** Where each member of the definition is written. */
  readonly lines: Readonly<Record<string, Place>>;
  /** What the text shows to have no effect, each as a sentence. */
  readonly warnings: readonly string[];
  /** Where the default export is written. */
  readonly exported: Place;
}
