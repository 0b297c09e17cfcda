export const sql = `
  -- Only a short cut: a state that is missing here is looked up by its run's identity, which means reading the prices.
  CREATE TABLE run_states (state TEXT PRIMARY KEY, run_id INTEGER NOT NULL REFERENCES runs) STRICT;
`;
