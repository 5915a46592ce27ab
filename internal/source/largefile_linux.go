package source

import "syscall"

// largeFile opens files over 2 GiB in a 32-bit build. Unlike os.Open, an
// os.Root does not ask for them by itself.
const largeFile = syscall.O_LARGEFILE
