package cpltest

import "math/rand/v2"

// RandomRecut returns another version of a cut, in a few Segments. Most shots stay;
// others are dropped, trimmed, extended, repeated or moved, or get new picture from
// the file fresh before them or in their place.
func RandomRecut(rng *rand.Rand, cut [][]Resource, fresh string) [][]Resource {
	var old, shots []Resource
	for _, resources := range cut {
		old = append(old, resources...)
	}
	for _, r := range old {
		insert := Resource{File: fresh, In: rng.Int64N(30), Length: 1 + rng.Int64N(9)}
		switch rng.IntN(12) {
		case 0:
			continue
		case 1:
			r.In, r.Length = r.In+r.Length/2, r.Length-r.Length/2
		case 2:
			r.Length = 1 + rng.Int64N(r.Length+5)
		case 3:
			shots = append(shots, old[rng.IntN(len(old))])
		case 4:
			r = old[rng.IntN(len(old))]
		case 5:
			shots = append(shots, insert)
		case 6, 7:
			r.File = fresh
		}
		shots = append(shots, r)
	}
	if len(shots) == 0 {
		shots = old
	}
	segments := [][]Resource{nil}
	for i, r := range shots {
		if i > 0 && rng.IntN(4) == 0 {
			segments = append(segments, nil)
		}
		segments[len(segments)-1] = append(segments[len(segments)-1], r)
	}
	return segments
}
