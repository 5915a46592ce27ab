package main

import (
	"os"
	"runtime/debug"
	"syscall"
)

// resetOwnPeak shrinks this process and resets its peak to its present size.
// Linux starts a child's ru_maxrss at the peak of its parent.
func resetOwnPeak() error {
	debug.FreeOSMemory()
	return os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

func peak(p *os.ProcessState) int64 { return int64(p.SysUsage().(*syscall.Rusage).Maxrss) << 10 }
