const appendOnly = (table: string): string => `
  CREATE TRIGGER ${table}_never_change BEFORE UPDATE ON ${table}
  BEGIN SELECT RAISE(ABORT, 'The record never changes.'); END;`;

export const sql = `
  -- One for each import or edit. A portfolio's entries are all of one kind, and with none its positions are undated.
  CREATE TABLE ledger_entries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    portfolio_id INTEGER NOT NULL REFERENCES portfolios ON DELETE CASCADE,
    kind TEXT NOT NULL,
    source TEXT NOT NULL,
    recorded_at TEXT NOT NULL,
    -- The date of a file of positions. It is null for trades, and for what was held before the first file.
    as_of TEXT,
    -- A hash of what was read, by which a repeated file is known.
    content TEXT NOT NULL,
    markets TEXT NOT NULL,
    counts TEXT NOT NULL,
    changes TEXT NOT NULL,
    -- A file's positions, deflated.
    statement BLOB
  ) STRICT;
  CREATE INDEX ledger_entries_by_portfolio ON ledger_entries (portfolio_id, as_of);
  ${appendOnly('ledger_entries')}

  -- A trade stands as its last event has it.
  CREATE TABLE trade_events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    portfolio_id INTEGER NOT NULL REFERENCES portfolios ON DELETE CASCADE,
    entry_id INTEGER NOT NULL,
    trade TEXT NOT NULL,
    kind TEXT NOT NULL,
    trade_date TEXT NOT NULL,
    terms TEXT NOT NULL
  ) STRICT;
  CREATE INDEX trade_events_by_trade ON trade_events (portfolio_id, trade);
  CREATE INDEX trade_events_by_date ON trade_events (portfolio_id, trade_date);
  ${appendOnly('trade_events')}

  -- An index of the standing trades by instrument and book, rewritten whenever they change.
  CREATE TABLE trade_lines (
    portfolio_id INTEGER NOT NULL REFERENCES portfolios ON DELETE CASCADE,
    line TEXT NOT NULL,
    book TEXT,
    markets TEXT NOT NULL,
    trade_count INTEGER NOT NULL,
    quantity REAL NOT NULL,
    -- Days since 1970-01-01: of its first and last trades, and one by which it has surely expired.
    first_day INTEGER NOT NULL,
    last_day INTEGER NOT NULL,
    end_day INTEGER NOT NULL,
    -- One unit of the instrument under each of the marks that its trades gave, as lines of JSON.
    units TEXT NOT NULL,
    -- Five little-endian doubles for each trade: its first event, day, quantity, price and index among the units.
    fills BLOB NOT NULL,
    UNIQUE (portfolio_id, line)
  ) STRICT;

  -- The last row of a date stands. No foreign key to the portfolio: the record outlives it, as runs do.
  CREATE TABLE official_days (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    portfolio_id INTEGER NOT NULL,
    as_of TEXT NOT NULL,
    run_id INTEGER NOT NULL REFERENCES runs,
    reason TEXT,
    recorded_at TEXT NOT NULL,
    figures TEXT NOT NULL
  ) STRICT;
  CREATE INDEX official_days_by_portfolio ON official_days (portfolio_id, as_of);
  ${appendOnly('official_days')}

  -- What an official run's positions went on to gain by the next trading day. A run's last row stands.
  CREATE TABLE day_outcomes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    run_id INTEGER NOT NULL REFERENCES runs,
    date TEXT NOT NULL,
    hypothetical REAL NOT NULL,
    actual REAL
  ) STRICT;
  CREATE INDEX day_outcomes_by_run ON day_outcomes (run_id);
  ${appendOnly('day_outcomes')}

  -- Comments, sign-offs and acceptances. The subject is a limit or a notice.
  CREATE TABLE remarks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    portfolio_id INTEGER NOT NULL,
    topic TEXT NOT NULL,
    subject TEXT NOT NULL,
    as_of TEXT NOT NULL,
    comment TEXT NOT NULL,
    author TEXT,
    recorded_at TEXT NOT NULL
  ) STRICT;
  ${appendOnly('remarks')}
`;
