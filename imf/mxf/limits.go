package mxf

import (
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A track of 100,000 DMS-TLC segments is 300,000 sets with 1.6 million
// properties in 30 MiB, the longest being a sequence of 1.6 MiB. The limits are
// five times that, which keeps the sets of any file under 1 GB of memory.
const (
	maxSetSize      = 32 << 20
	maxMetadataSize = 160 << 20
	maxSets         = 1_500_000
	maxProperties   = 8_000_000
)

const (
	// maxSetProperties bounds one set, whose properties are searched in turn.
	// The largest classes have under 100.
	maxSetProperties = 1024

	// maxElements bounds an array of anything but sets. One for each frame
	// lasts for nine hours at 30 a second.
	maxElements = 1 << 20

	// maxKeys bounds the different classes and properties of a file, at twice
	// what one primer can name.
	maxKeys = 1 << 17

	// maxPartitions allows one a second for twelve days.
	maxPartitions = 1 << 20

	// maxPackSize bounds a partition pack, which has 88 bytes and 16 for each
	// kind of essence container.
	maxPackSize = 64 << 10

	// maxRunIn is the limit that ST 377-1 sets.
	maxRunIn = 64 << 10
)

func overLimit(p imf.Place, what string, most int) error {
	return p.Failf("%s is over the limit of %d", what, most).Advise("check that the file is sound, or split it")
}

func tooDeep(s *Set) error { return overLimit(s.Place(), "the nesting of sets", source.MaxDepth) }

// A budget counts what one copy of header metadata has taken.
type budget struct{ sets, properties, bytes int64 }

func (b *budget) spend(p imf.Place, sets, properties int, bytes int64) error {
	b.sets += int64(sets)
	b.properties += int64(properties)
	b.bytes += bytes
	switch {
	case bytes > maxSetSize:
		return overLimit(p, "the size of a set in bytes", maxSetSize)
	case b.bytes > maxMetadataSize:
		return overLimit(p, "the size of the header metadata in bytes", maxMetadataSize)
	case b.sets > maxSets:
		return overLimit(p, "the number of sets", maxSets)
	case b.properties > maxProperties:
		return overLimit(p, "the number of properties", maxProperties)
	}
	return nil
}
