export const sql = `
  -- Ids are never reused, since saved runs and undo refer to them.
  CREATE TABLE portfolios (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    -- The markets of its positions as a JSON array, so that listing portfolios reads no position.
    markets TEXT NOT NULL DEFAULT '[]'
  ) STRICT;

  -- A portfolio's order is that of the ids.
  CREATE TABLE positions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    portfolio_id INTEGER NOT NULL REFERENCES portfolios ON DELETE CASCADE,
    terms TEXT NOT NULL
  ) STRICT;
  CREATE INDEX positions_by_portfolio ON positions (portfolio_id);
`;
