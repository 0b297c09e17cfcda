export const sql = `
  CREATE TABLE risk_settings (
    portfolio_id INTEGER PRIMARY KEY REFERENCES portfolios ON DELETE CASCADE,
    settings TEXT NOT NULL
  ) STRICT;

  CREATE TABLE limits (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    portfolio_id INTEGER NOT NULL REFERENCES portfolios ON DELETE CASCADE,
    terms TEXT NOT NULL
  ) STRICT;
  CREATE INDEX limits_by_portfolio ON limits (portfolio_id);

  -- Shared by every portfolio of the workspace.
  CREATE TABLE stress_tests (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    terms TEXT NOT NULL,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE AS (terms ->> 'name')
  ) STRICT;

  -- A set to start from, in per cent so that it suits any market.
  INSERT INTO stress_tests (terms) VALUES
    ('{"kind":"curve","name":"Prices down 10%","level":-10}'),
    ('{"kind":"curve","name":"Prices up 10%","level":10}'),
    ('{"kind":"curve","name":"Crash","level":-25,"volatility":50}'),
    ('{"kind":"curve","name":"Spike","level":25,"volatility":50}'),
    ('{"kind":"curve","name":"Toward contango","level":-5,"slope":5}'),
    ('{"kind":"curve","name":"Toward backwardation","level":5,"slope":-5}'),
    ('{"kind":"flip","name":"Curve flips"}');
`;
