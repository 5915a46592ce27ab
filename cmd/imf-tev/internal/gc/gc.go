// Package gc paces the garbage collector, unless the user has set GOGC.
//
// Importing it puts off the first collection. The tables that excelize,
// jsonschema and the AWS SDK build as the program starts come to Go's first limit
// of 4 MiB, and collecting then frees nothing and makes a short run a fifth longer.
//
// It is a package, and imports little, so that it is initialised before excelize.
package gc

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

const (
	firstPercent = 200 // doubles the first limit
	usualPercent = 100
	eagerPercent = 40
)

// laterPercent is the pace after the first collection.
var laterPercent atomic.Int64

func isPacedByUser() bool { return os.Getenv("GOGC") != "" }

func init() {
	if isPacedByUser() {
		return
	}
	laterPercent.Store(usualPercent)
	debug.SetGCPercent(firstPercent)
	garbage := new([64]byte) // too large to share its memory with something that lives
	runtime.AddCleanup(garbage, func(struct{}) { debug.SetGCPercent(int(laterPercent.Load())) }, struct{}{})
}

// CollectSooner keeps garbage from doubling the memory. It suits work whose data
// has few pointers, so that a collection costs little.
func CollectSooner() {
	if !isPacedByUser() {
		laterPercent.Store(eagerPercent)
		debug.SetGCPercent(eagerPercent)
	}
}
