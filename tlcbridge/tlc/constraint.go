package tlc

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/imf-tev/imf-tev/imf/mxf"
)

// A lineage is the keys of a class and its ancestors, nearest first.
type lineage []mxf.UL

func lineageOf(symbol string) (keys lineage) {
	for c := mxf.LookupClass(symbol); c != nil; c = c.Parent {
		keys = append(keys, c.Key)
	}
	return keys
}

var (
	labelLineage = sync.OnceValue(func() lineage { return lineageOf("TLCLabel") })
	trackLineage = sync.OnceValue(func() lineage { return lineageOf("TLCTrack") })
)

func itemLineage(item Item) lineage {
	u, ok := item.(*Unknown)
	if !ok {
		return lineageOf(item.Class())
	}
	keys := lineageOf(u.Name) // such as a plain TLCFixedItem
	if keys == nil || u.Namespace != "" {
		keys = lineageOf("TLCItem")
	}
	if u.Base != nil {
		keys = itemLineage(u.Base)
	}
	if key, ok := keyOf(u.Namespace); ok {
		keys = slices.Insert(keys, 0, key)
	}
	return keys
}

// distance returns how many generations back a class stands, or -1.
func (l lineage) distance(class mxf.UL) int {
	return slices.IndexFunc(l, func(key mxf.UL) bool {
		key[codingByte] = class[codingByte]
		return key.Matches(class)
	})
}

// maxConstraints bounds the work of checking one label. ST 2134's own profile
// has two.
const maxConstraints = 256

func (d *SchemeDefinition) size() int {
	n := len(d.Frameworks)
	for _, f := range d.Frameworks {
		n += len(f.Objects)
	}
	return n
}

// fault returns how a segment fails the profile, or "". Its label must meet
// every framework definition that is required, or else any one.
func (d *SchemeDefinition) fault(s *Segment) string {
	var firstFault string
	met := false
	for i := range d.Frameworks {
		f := &d.Frameworks[i]
		fault := f.labelFault(s.Label)
		if fault != "" && f.Required {
			return fault
		}
		firstFault = cmp.Or(firstFault, fault)
		met = met || fault == ""
	}
	if met || s.Label == nil {
		return ""
	}
	return cmp.Or(firstFault, "no label is allowed")
}

// labelFault returns how a segment's label, which may be nil, fails f, or "".
func (f *FrameworkDefinition) labelFault(l *Label) string {
	const notAllowed = "its label is of a class that is not allowed"
	switch {
	case l == nil:
		return "it has no label"
	case labelLineage().distance(f.Class) < 0:
		return notAllowed
	case trackLineage().distance(f.TrackClass) < 0:
		return "its label belongs on a " + mxf.ClassByKey(f.TrackClass).String()
	case f.MaxOccurs != nil && *f.MaxOccurs == 0:
		return notAllowed
	}
	return f.itemFault(l)
}

// itemFault counts each item against the nearest of its classes that is allowed.
// A definition with no object constraints allows any.
func (f *FrameworkDefinition) itemFault(l *Label) string {
	if len(f.Objects) == 0 {
		return ""
	}
	counts := make([]uint64, len(f.Objects))
	present := make([]bool, len(f.Objects))
	for _, item := range l.Items {
		classes := itemLineage(item)
		nearest, leastDistance := -1, math.MaxInt
		for i, c := range f.Objects {
			distance := classes.distance(c.Class)
			if distance < 0 {
				continue
			}
			present[i] = true
			if distance < leastDistance {
				nearest, leastDistance = i, distance
			}
		}
		if nearest < 0 {
			return fmt.Sprintf("it has a %.60s, which is not allowed", item.Class())
		}
		counts[nearest]++
	}
	for i, c := range f.Objects {
		switch {
		case c.Required && !present[i]:
			return "it has no " + mxf.ClassByKey(c.Class).String()
		case c.MaxOccurs != nil && counts[i] > uint64(*c.MaxOccurs):
			return fmt.Sprintf("it has %d of %s where %d is the most", counts[i], mxf.ClassByKey(c.Class), *c.MaxOccurs)
		}
	}
	return ""
}
