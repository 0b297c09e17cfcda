export const sql = `
  -- Dates are days since 1970-01-01. A maturity is a contract month, 2024-12, or a constant maturity, 3M or 90D.
  -- Prices are little-endian doubles, one for each calendar day from first_day on, with NaN where there is none.

  CREATE TABLE imports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    source TEXT NOT NULL,
    imported_at TEXT NOT NULL,
    -- What it brought: a JSON list of market ids, and counts of prices, expiries and zero curves.
    markets TEXT NOT NULL,
    added INTEGER NOT NULL,
    revised INTEGER NOT NULL,
    undone_at TEXT
  ) STRICT;

  -- What each import said of each contract, so that any one of them can be taken out again.
  CREATE TABLE imported_series (
    market TEXT NOT NULL,
    maturity TEXT NOT NULL,
    import_id INTEGER NOT NULL REFERENCES imports,
    expiry INTEGER,
    expiry_is_stated INTEGER NOT NULL,
    first_day INTEGER NOT NULL,
    -- Deflated, with Infinity for a price that only repeats the stored one.
    prices BLOB NOT NULL,
    UNIQUE (market, maturity, import_id)
  ) STRICT;
  CREATE INDEX imported_series_by_import ON imported_series (import_id);

  CREATE TABLE imported_curves (
    date TEXT NOT NULL,
    import_id INTEGER NOT NULL REFERENCES imports,
    curve TEXT NOT NULL,
    PRIMARY KEY (date, import_id)
  ) STRICT;

  -- The imports laid over one another, oldest first.
  CREATE TABLE series (
    market TEXT NOT NULL,
    maturity TEXT NOT NULL,
    expiry INTEGER,
    -- The date came from a file, and so outranks the exchange's rule.
    expiry_is_stated INTEGER NOT NULL,
    first_day INTEGER NOT NULL,
    last_day INTEGER NOT NULL,
    prices BLOB NOT NULL,
    PRIMARY KEY (market, maturity)
  ) STRICT;

  -- The user's corrections. The imported price stays in its series; a null settle excludes it.
  CREATE TABLE quote_edits (
    market TEXT NOT NULL,
    maturity TEXT NOT NULL,
    day INTEGER NOT NULL,
    settle REAL,
    edited_at TEXT NOT NULL,
    PRIMARY KEY (market, maturity, day)
  ) STRICT;

  -- An index of the two tables above, rewritten whenever they change.
  CREATE TABLE quoted_markets (
    market TEXT PRIMARY KEY,
    revision INTEGER NOT NULL,
    first_day INTEGER NOT NULL,
    last_day INTEGER NOT NULL,
    contract_count INTEGER NOT NULL,
    quote_count INTEGER NOT NULL,
    constant_maturity INTEGER NOT NULL,
    -- The trading days, as little-endian 32-bit integers.
    days BLOB NOT NULL
  ) STRICT;
`;
