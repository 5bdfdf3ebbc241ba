const MB = 1024 * 1024;

/** Input past these is refused. Each is far above real use; docs/spreadsheets.md lists them. */
export const LIMITS = {
  lineBytes: 64 * 1024,
  inflatedBytes: 16 * 1024 * MB,
  /** YAML lists and JSON, which are read whole. */
  wholeFileBytes: 64 * MB,
  /** In a service's reply. Each value takes many times the room of its text. */
  jsonValues: 2_000_000,
  /** A web page. B3's settlement page is 150 KB. */
  pageBytes: 16 * MB,
  pageElements: 100_000,
  pageDepth: 256,
  workbookInflatedBytes: 256 * MB,
  mergedRanges: 100_000,
  /** A zip inside another, which is held in memory. */
  innerArchiveBytes: 512 * MB,
  archiveDepth: 3,
  archiveEntries: 10_000,
  /** An annex or a file of layouts, whose whole tree is built. The packaged annexes have under 1,000 keys and values. */
  yamlDocumentBytes: MB,
  yamlDocumentValues: 30_000,
  /** An annex as a table. */
  annexRows: 3000,
  /** The keys of one mapping, and the different keys of a list's rows. */
  yamlColumns: 1000,
  yamlAliases: 100,
  xmlDepth: 64,
  problems: 1000,
} as const;
