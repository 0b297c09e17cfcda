export const backtestsContract = {};
