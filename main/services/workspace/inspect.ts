// Hosts check a file before any thread connects to it, and reach the store only through the services.
export { inspectFile } from '../../store/inspect.ts';
