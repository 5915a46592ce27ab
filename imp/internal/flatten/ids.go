package flatten

import (
	"slices"
	"sort"
	"strconv"
	"strings"
)

// suffixMark stands between an id and the number that tells a later use from the first.
const suffixMark = "~"

func withSuffix(id string, n int) string { return id + suffixMark + strconv.Itoa(n) }

// eventIDs numbers the event ids of a track's sources, and names each play of one.
type eventIDs struct {
	count   int32
	numbers map[string]int32 // nil if no id can come twice
	taken   map[string][]int // for an id, the suffixes with which it is another's id
}

func newEventIDs(sources []*source) *eventIDs {
	ids := &eventIDs{taken: map[string][]int{}}
	var total, largest int
	for _, s := range sources {
		total += s.packed.count
		if s.idsDiffer {
			largest = max(largest, s.packed.count)
		}
	}
	// Usually one checked document has all the events. Its ids differ, so no map is needed.
	if total > largest {
		ids.numbers = make(map[string]int32, total)
	}
	return ids
}

// add returns the number of an id, which two sources may share.
func (ids *eventIDs) add(id string) int32 {
	if number, known := ids.numbers[id]; known {
		return number
	}
	number := ids.count
	ids.count++
	if ids.numbers != nil {
		ids.numbers[id] = number
	}
	if mark := strings.LastIndex(id, suffixMark); mark >= 0 {
		stem := id[:mark]
		suffix, _ := strconv.Atoi(id[mark+len(suffixMark):])
		if suffix > 1 && withSuffix(stem, suffix) == id {
			ids.taken[stem] = append(ids.taken[stem], suffix)
		}
	}
	return number
}

// finish must follow the last add.
func (ids *eventIDs) finish() {
	ids.numbers = nil
	for _, suffixes := range ids.taken {
		slices.Sort(suffixes)
	}
}

// ofPlay returns the id for the nth play of an id: itself for the first, and then
// with the suffixes from 2 on that are free. Different ids never give the same result.
func (ids *eventIDs) ofPlay(id string, n int) string {
	if n == 1 {
		return id
	}
	taken := ids.taken[id]
	// taken[i] has i taken suffixes before it, so it is passed over if taken[i]-i <= n.
	skipped := sort.Search(len(taken), func(i int) bool { return taken[i]-i > n })
	return withSuffix(id, n+skipped)
}
