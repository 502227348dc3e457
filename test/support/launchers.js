// Debian's two MPIs, kept to this machine's shared memory and loopback.
const asRoot = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];

export const LAUNCHERS = {
  mpich: {
    command: 'mpiexec.mpich',
    flags: ['-hosts', '127.0.0.1', '-iface', 'lo', '-genv', 'UCX_TLS', 'sm,self'],
    otherLibrary: 'libmpi.so.40',
  },
  openmpi: {
    command: 'mpiexec.openmpi',
    flags: [
      ...asRoot,
      '--oversubscribe',
      '--bind-to',
      'none',
      ...'--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo'.split(' '),
    ],
    otherLibrary: 'libmpich.so.12',
  },
};
