export const marketsContract = {};
