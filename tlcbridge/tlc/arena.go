package tlc

import "sync"

// An arena is memory that is used again for the tree of each segment. Those trees
// would otherwise be most of what a long conversion allocates, and MXF and RegXML
// would take about 40% more CPU time. A nil arena allocates as usual.
type arena struct{ free []Property }

// arenaSize is ample for a label of several items.
const arenaSize = 256

// take returns an empty list with room for n properties.
func (a *arena) take(n int) []Property {
	if a == nil || n > len(a.free) {
		return make([]Property, 0, n)
	}
	list := a.free[:0:n]
	a.free = a.free[n:]
	return list
}

// one returns a list of one property.
func (a *arena) one(p Property) []Property { return append(a.take(1), p) }

// lend returns a pointer to a copy of p, without the allocation that &p would cost.
func (a *arena) lend(p Property) *Property { return &a.one(p)[0] }

// An arenaMemory is an arena with the memory that it lends.
type arenaMemory struct {
	arena
	properties [arenaSize]Property
}

var arenas = sync.Pool{New: func() any { return new(arenaMemory) }}

// withArena runs f, which must keep neither the arena nor a list that it takes.
func withArena(f func(*arena)) {
	memory := arenas.Get().(*arenaMemory)
	memory.free = memory.properties[:]
	f(&memory.arena)
	arenas.Put(memory)
}
