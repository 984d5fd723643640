CREATE TABLE job (
  template   TEXT NOT NULL,    -- rows of + O . ?
  symmetry   TEXT NOT NULL,
  rule       TEXT NOT NULL,
  engine     TEXT NOT NULL,    -- sat, sieve or cover; it fixes how tiles are weighed
  turned     INTEGER NOT NULL, -- 1 if the seam runs between columns
  cell_order TEXT NOT NULL,    -- JSON: each cell's state bit, row by row, or -1
  tile_bits  INTEGER NOT NULL,
  shard      INTEGER NOT NULL,
  shards     INTEGER NOT NULL,
  seconds    REAL NOT NULL,    -- wall time of all runs so far
  certify    INTEGER NOT NULL DEFAULT 0, -- 1 if it was asked to keep certificates; a cover always does
  digest     INTEGER NOT NULL DEFAULT 0  -- of the gardens table's states
);
CREATE TABLE ranges (
  first   INTEGER PRIMARY KEY, -- tile
  tiles   INTEGER NOT NULL,
  weight  TEXT NOT NULL,       -- states decided, in decimal
  seconds REAL NOT NULL,       -- of one thread
  worker  INTEGER NOT NULL DEFAULT 0, -- its id, or 0 if that is unknown
  seal    INTEGER NOT NULL DEFAULT 0  -- a checksum of this row and the job; 0 if the worker is
);
CREATE TABLE workers (
  id             INTEGER PRIMARY KEY,
  token          TEXT NOT NULL UNIQUE,       -- random, one for each process
  name           TEXT NOT NULL,
  machine        TEXT NOT NULL,              -- its host's name, or EDEN_MACHINE
  build          TEXT NOT NULL,
  kernel         TEXT NOT NULL,
  witnessed      INTEGER NOT NULL,           -- 1 if its reports came with witnesses
  caught         TEXT NOT NULL DEFAULT '',   -- how it was found to be faulty, if it was
  struck_tiles   INTEGER NOT NULL DEFAULT 0, -- what it had done by then
  struck_seconds REAL NOT NULL DEFAULT 0
);
CREATE TABLE gardens (
  state          BLOB PRIMARY KEY, -- the largest image: 16 bytes, big-endian
  core           BLOB NOT NULL,    -- the bits that suffice, likewise
  images         INTEGER NOT NULL,
  live           INTEGER NOT NULL,
  orphan         TEXT,             -- JSON rows, once it is minimised
  orphan_defined INTEGER NOT NULL, -- of the orphan, or else of the core
  orphan_live    INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX smallest ON gardens (orphan_defined, orphan_live);
CREATE TABLE histogram (           -- the gardens table, summed
  live    INTEGER PRIMARY KEY,
  classes INTEGER NOT NULL,
  gardens INTEGER NOT NULL
);
CREATE TABLE certificates (
  tile  INTEGER PRIMARY KEY,
  seams BLOB NOT NULL
);
