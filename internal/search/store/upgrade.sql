-- From format 1 to 2. It rewrites no row.
ALTER TABLE job ADD COLUMN certify INTEGER NOT NULL DEFAULT 0;
ALTER TABLE job ADD COLUMN digest INTEGER NOT NULL DEFAULT 0;
ALTER TABLE ranges ADD COLUMN worker INTEGER NOT NULL DEFAULT 0;
ALTER TABLE ranges ADD COLUMN seal INTEGER NOT NULL DEFAULT 0;
CREATE TABLE workers (
  id             INTEGER PRIMARY KEY,
  token          TEXT NOT NULL UNIQUE,
  name           TEXT NOT NULL,
  machine        TEXT NOT NULL,
  build          TEXT NOT NULL,
  kernel         TEXT NOT NULL,
  witnessed      INTEGER NOT NULL,
  caught         TEXT NOT NULL DEFAULT '',
  struck_tiles   INTEGER NOT NULL DEFAULT 0,
  struck_seconds REAL NOT NULL DEFAULT 0
);
PRAGMA user_version = 2;
