export const pricerContract = {};
