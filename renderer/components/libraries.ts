import { useQuery } from '@tanstack/react-query';

/** Gives a library once it has loaded, which the first caller that wants it starts. */
type LibraryHook<Library> = (isWanted?: boolean) => Library | undefined;

function loadedLater<Library>(name: string, load: () => Promise<Library>): LibraryHook<Library> {
  const options = {
    queryKey: ['library', name],
    queryFn: load,
    staleTime: 'static',
    gcTime: Infinity,
    throwOnError: true,
  } as const;
  return function useLibrary(isWanted = true) {
    return useQuery({ ...options, enabled: isWanted }).data;
  };
}

// These two are most of the window's code, and the first figures need neither.
export const useChartLibrary = loadedLater('charts', () => import('./chart-setup.ts'));
export const useGridLibrary = loadedLater('grids', () => import('./grid-setup.ts'));
