const NOT_A_FOLDER = 'a part of the path is a file, not a folder';

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission to write there is denied',
  EPERM: 'permission to write there is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ENOENT: 'no file can be made there',
  ENOTDIR: NOT_A_FOLDER,
  ENAMETOOLONG: 'the path is too long',
  ERR_INVALID_ARG_VALUE: 'that is not a valid path',
};

/** Why a file or a folder could not be made, in words. */
export function writeFailure({ code = '', syscall, message }: NodeJS.ErrnoException): string {
  return code === 'EEXIST' && syscall === 'mkdir' ? NOT_A_FOLDER : (CAUSES[code] ?? message);
}
