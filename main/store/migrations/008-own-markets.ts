export const sql = `
  -- These ids are now built in. A workspace's own market under one of them was stored as its differences from a blank
  -- specification, so the rest is written out, or the built-in market would fill it in and change its meaning.
  UPDATE markets SET fields = json_insert(
    fields,
    '$.name', id, '$.unit', 'unit', '$.lotSize', 1, '$.currency', 'USD', '$.quotedIn', 'major', '$.priceDecimals', 2,
    '$.listedMonths', 'FGHJKMNQUVXZ', '$.holidays', 'none', '$.expiryRules', json('[]'),
    '$.expiryExceptions', json('{}'), '$.optionRule', NULL, '$.priceRange', NULL,
    '$.swapSettlement', 'average', '$.optionMargining', 'up front', '$.serialOptions', json('{}'),
    '$.optionSymbols', json('[]'), '$.delivery', NULL, '$.parent', NULL, '$.pricesFrom', NULL
  )
  WHERE id IN (
    'LGO', 'EUA', 'SI', 'ZM', 'ZL', 'KE', 'SB', 'KC', 'CC', 'CT', 'LE',
    'QM', 'MCL', 'QG', 'MNG', 'QO', 'MGC', 'TTF', 'NBP', 'DEB', 'DEP', 'HTT'
  );
`;
