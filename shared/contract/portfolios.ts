export const portfoliosContract = {};
