export const sql = `
  CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    -- No foreign key: a run outlives its portfolio.
    portfolio_id INTEGER,
    as_of TEXT NOT NULL,
    -- A hash of the kind, inputs, market data and program version, so that repeating a run adds nothing.
    identity TEXT NOT NULL UNIQUE,
    header TEXT NOT NULL
  ) STRICT;
  CREATE INDEX runs_by_portfolio ON runs (portfolio_id, kind);

  -- Compressed, and named by the hash of its content, so that runs share the prices they have in common.
  CREATE TABLE blobs (hash TEXT PRIMARY KEY, content BLOB NOT NULL) STRICT;

  CREATE TABLE run_bodies (
    run_id INTEGER PRIMARY KEY REFERENCES runs,
    inputs TEXT NOT NULL REFERENCES blobs,
    market_data TEXT NOT NULL REFERENCES blobs,
    result TEXT NOT NULL REFERENCES blobs
  ) STRICT;

  CREATE TRIGGER runs_never_change BEFORE UPDATE ON runs
  BEGIN SELECT RAISE(ABORT, 'A saved run never changes.'); END;
  CREATE TRIGGER run_bodies_never_change BEFORE UPDATE ON run_bodies
  BEGIN SELECT RAISE(ABORT, 'A saved run never changes.'); END;

  -- A row that outlives its process is a job that was interrupted.
  CREATE TABLE started_jobs (
    id TEXT PRIMARY KEY,
    title TEXT NOT NULL,
    started_at TEXT NOT NULL,
    process_id INTEGER NOT NULL
  ) STRICT;
`;
