//go:build linux || darwin

package trackfile

import (
	"syscall"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

// limitOpenFiles does what "ulimit -n" does, until the test ends.
func limitOpenFiles(t *testing.T, n uint64) {
	var old syscall.Rlimit
	testkit.NoError(t, syscall.Getrlimit(syscall.RLIMIT_NOFILE, &old))
	testkit.NoError(t, syscall.Setrlimit(syscall.RLIMIT_NOFILE, &syscall.Rlimit{Cur: n, Max: old.Max}))
	t.Cleanup(func() { syscall.Setrlimit(syscall.RLIMIT_NOFILE, &old) })
}
