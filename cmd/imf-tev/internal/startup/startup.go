// Package startup puts off the first garbage collection. The tables that excelize,
// jsonschema and the AWS SDK build as the program starts come to Go's first limit
// of 4 MiB, and collecting then frees nothing and makes a short run a fifth longer.
//
// It is a package, and imports little, so that it is initialised before excelize.
package startup

import (
	"os"
	"runtime"
	"runtime/debug"
)

// firstPercent doubles the first limit.
const firstPercent = 200

func init() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(firstPercent)
	garbage := new([64]byte) // too large to share its memory with something that lives
	runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, usual)
}
