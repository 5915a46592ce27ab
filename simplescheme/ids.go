package simplescheme

import (
	"hash/maphash"
	"slices"
)

// An idSet finds ids that repeat, exactly and in eight bytes an id however long
// they are. A first pass adds their hashes. Only if two are equal is a second
// pass needed, which compares the ids that have such a hash.
type idSet struct {
	seed     maphash.Seed
	hashes   [256][]uint64    // by their last byte: short lists sort quickly and waste little
	suspects map[uint64]bool  // the hashes that came more than once
	first    map[string]int64 // the number of the first use of each id with such a hash
}

func newIDSet() *idSet { return &idSet{seed: maphash.MakeSeed()} }

func (s *idSet) add(id []byte) {
	h := maphash.Bytes(s.seed, id)
	s.hashes[byte(h)] = append(s.hashes[byte(h)], h)
}

// endFirstPass reports whether a second pass is needed.
func (s *idSet) endFirstPass() bool {
	s.suspects = map[uint64]bool{}
	s.first = map[string]int64{}
	for _, list := range s.hashes {
		slices.Sort(list)
		for i := 1; i < len(list); i++ {
			if list[i] == list[i-1] {
				s.suspects[list[i]] = true
			}
		}
	}
	clear(s.hashes[:])
	return len(s.suspects) > 0
}

// repeats is called in the second pass with each id and its number in the list.
// For an id that was seen before, it returns the number of that first use.
func (s *idSet) repeats(id []byte, number int64) (first int64, ok bool) {
	if !s.suspects[maphash.Bytes(s.seed, id)] {
		return 0, false
	}
	first, ok = s.first[string(id)]
	if !ok {
		s.first[string(id)] = number
	}
	return first, ok
}
