export const sql = `
  -- What is slow to work out from a market's prices, as JSON. It holds while the state does, and can be deleted at any time.
  CREATE TABLE derived (
    market TEXT NOT NULL,
    kind TEXT NOT NULL,
    state TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (market, kind)
  ) STRICT;

  -- Likewise a large portfolio's positions with their values, on its latest date.
  CREATE TABLE valuations (
    portfolio_id INTEGER PRIMARY KEY REFERENCES portfolios ON DELETE CASCADE,
    state TEXT NOT NULL,
    value TEXT NOT NULL
  ) STRICT;
`;
