export const sql = `
  -- The files themselves are not kept: each is written again from its run.
  CREATE TABLE reports (
    run_id INTEGER NOT NULL REFERENCES runs,
    format TEXT NOT NULL,
    written_at TEXT NOT NULL,
    PRIMARY KEY (run_id, format)
  ) STRICT;
`;
