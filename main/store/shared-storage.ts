import { existsSync, realpathSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';

/** Linux's numbers for NFS, SMB (three), 9P, AFS, Ceph, and FUSE, which carries sshfs and the cloud drives. */
const REMOTE_FILE_SYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x01021997, 0x5346414f, 0x00c36400, 0x65735546];

/** A Windows share, or a volume that macOS has mounted. */
const MOUNTED = /^(\\\\(?![?.]\\[a-z]:)|\/Volumes\/)/i;
const SYNCED =
  /[\\/](OneDrive( - [^\\/]+)?|([^\\/]+ )?Dropbox( \([^\\/]+\))?|Google Drive|My Drive|Shared drives|Box( Sync)?|Nextcloud|iCloudDrive|Library\/(CloudStorage|Mobile Documents))[\\/]/i;

export const namesSharedStorage = (realPath: string): boolean => MOUNTED.test(realPath) || SYNCED.test(realPath);

/** Whether a file seems to lie on a network share or in a synced folder. A wrong yes costs only speed. */
export function isOnSharedStorage(path: string): boolean {
  if (!existsSync(path)) return false;
  try {
    // The system's own resolver also turns a mapped drive's letter into its share.
    if (namesSharedStorage(realpathSync.native(path))) return true;
    return process.platform === 'linux' && REMOTE_FILE_SYSTEMS.includes(statfsSync(dirname(path)).type >>> 0);
  } catch {
    // Only virtual drives refuse these questions.
    return true;
  }
}
