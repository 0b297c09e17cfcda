export const riskContract = {};
