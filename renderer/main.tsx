import './styles/index.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { Tooltip } from 'radix-ui';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { required } from '../shared/domain/errors.ts';
import { logError } from './api/client.ts';
import { queryClient } from './api/hooks.ts';
import { followSystemTheme } from './components/theme.ts';
import { Toasts } from './components/toasts.tsx';
import { App } from './shell/app.tsx';

followSystemTheme();
window.addEventListener('error', (event) => logError(event.error ?? event.message));
window.addEventListener('unhandledrejection', (event) => logError(event.reason));

createRoot(required(document.getElementById('root')), { onCaughtError: logError }).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <Tooltip.Provider delayDuration={250}>
        <App />
        <Toasts />
      </Tooltip.Provider>
    </QueryClientProvider>
  </StrictMode>,
);
