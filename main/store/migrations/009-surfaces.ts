export const sql = `
  -- What each import said of a market's smiles or of a currency pair, so that any one of them can be taken out again.
  CREATE TABLE observations (
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    import_id INTEGER NOT NULL REFERENCES imports,
    -- Deflated JSON lists: what differed from the earlier imports, which is all that is read, and all that it gave.
    changes BLOB NOT NULL,
    given BLOB NOT NULL,
    UNIQUE (kind, subject, import_id)
  ) STRICT;

  -- A curve with an empty currency serves every currency that has none of its own.
  ALTER TABLE zero_rates RENAME TO earlier_zero_rates;
  CREATE TABLE zero_rates (
    date TEXT NOT NULL,
    currency TEXT NOT NULL,
    years REAL NOT NULL,
    rate REAL NOT NULL,
    PRIMARY KEY (date, currency, years)
  ) STRICT, WITHOUT ROWID;
  INSERT INTO zero_rates SELECT date, '', years, rate FROM earlier_zero_rates;
  DROP TABLE earlier_zero_rates;

  -- The date, and then the currency if there is one.
  ALTER TABLE imported_curves RENAME COLUMN date TO key;
`;
