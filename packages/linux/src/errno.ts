/** Linux's names, from the first number of each run. Node's own table is that of the host. */
const RUNS: Record<number, string> = {
  1: `EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT ENOTBLK EBUSY EEXIST
    EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG ENOSPC ESPIPE EROFS EMLINK EPIPE EDOM ERANGE
    EDEADLK ENAMETOOLONG ENOLCK ENOSYS ENOTEMPTY ELOOP`,
  42: 'ENOMSG',
  61: 'ENODATA ETIME',
  67: 'ENOLINK',
  70: 'ECOMM EPROTO',
  74: 'EBADMSG EOVERFLOW',
  84: 'EILSEQ',
  90: 'EMSGSIZE',
  93: 'EPROTONOSUPPORT',
  95: 'EOPNOTSUPP',
  98: 'EADDRINUSE EADDRNOTAVAIL',
  104: 'ECONNRESET ENOBUFS EISCONN ENOTCONN ESHUTDOWN',
  110: 'ETIMEDOUT ECONNREFUSED',
  114: 'EALREADY EINPROGRESS',
  121: 'EREMOTEIO',
  123: 'ENOMEDIUM',
  125: 'ECANCELED',
  517: 'EPROBE_DEFER',
  524: 'ENOTSUPP',
};

/** `EINVAL` for 22; the negative number where it has no name here. */
export function errnoName(number: number): string {
  const names = Object.entries(RUNS).map(([first, run]) => run.split(/\s+/)[number - Number(first)]);
  return names.find((name) => name !== undefined) ?? String(-number);
}
