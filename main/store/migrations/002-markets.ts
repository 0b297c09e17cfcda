export const sql = `
  -- Only the fields that differ from the built-in market of that id, so that a later release's corrections to a
  -- calendar reach old workspaces. A built-in market that was never changed has no row.
  CREATE TABLE markets (id TEXT PRIMARY KEY, fields TEXT NOT NULL) STRICT;

  CREATE TABLE zero_rates (
    date TEXT NOT NULL,
    years REAL NOT NULL,
    rate REAL NOT NULL,
    PRIMARY KEY (date, years)
  ) STRICT, WITHOUT ROWID;

  -- Flags that the user looked at and found to be real prices.
  CREATE TABLE accepted_flags (
    market TEXT NOT NULL,
    flag TEXT NOT NULL,
    accepted_at TEXT NOT NULL,
    PRIMARY KEY (market, flag)
  ) STRICT, WITHOUT ROWID;
`;
