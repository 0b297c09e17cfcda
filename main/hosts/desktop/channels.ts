export const REQUEST_CHANNEL = 'cantilever:request';
export const EVENT_CHANNEL = 'cantilever:event';
