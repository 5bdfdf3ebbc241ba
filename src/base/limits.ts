const MB = 1024 * 1024;

/** Input past these is refused. Each is far above real use; docs/inputs.md lists them. */
export const LIMITS = {
  lineBytes: 64 * 1024,
  inflatedBytes: 16 * 1024 * MB,
  /** YAML, JSON, HTML and workbooks, which are read whole. */
  wholeFileBytes: 64 * MB,
  workbookInflatedBytes: 256 * MB,
  /** A zip inside another, which is held in memory. */
  innerArchiveBytes: 512 * MB,
  archiveDepth: 3,
  archiveEntries: 10_000,
  yamlAliases: 100,
  xmlDepth: 64,
  problems: 1000,
} as const;
