// Hog holds PIECES allocations of MIB each, to show that a memory cap binds a
// Go program.
package main

import (
	"os"
	"runtime"
	"strconv"
)

func main() {
	pieces, _ := strconv.Atoi(os.Args[1])
	mib, _ := strconv.ParseInt(os.Args[2], 10, 64)
	held := make([][]byte, pieces)
	for i := range held {
		held[i] = make([]byte, mib<<20)
	}
	runtime.KeepAlive(held)
}
