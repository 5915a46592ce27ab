package mxf

import (
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A linker resolves strong references so that the sets form trees, whatever the
// file says. It names sets by their index in Sets.
type linker struct {
	*Metadata
	found  *rule.Tally
	owner  []int32 // of each set, or none
	shared []sharedRef

	idsRepeat bool // two sets have one instance id
}

// none stands for an index, an offset or a length that is absent.
const none = -1

// A sharedRef is a reference to a set that already has an owner.
type sharedRef struct {
	owner int32
	sets  *[]*Set // the list that holds the reference
	index int     // in that list
}

// finish makes Metadata of the sets that were added.
func (d *decoder) finish() (*Metadata, error) {
	m := &Metadata{Sets: d.sets, ids: make(map[imf.ID]int32, len(d.sets))}
	l := linker{Metadata: m, found: &d.found, owner: make([]int32, len(d.sets))}
	for i, s := range m.Sets {
		l.owner[i] = none
		l.register(int32(i), s)
	}
	d.extend(m)
	// Known references come first: the others are only recognised by leading
	// to sets that nothing else owns.
	for _, link := range []func(int32, *item){l.linkKnown, l.linkUnknown} {
		for i, s := range m.Sets {
			for j := range s.items {
				link(int32(i), &s.items[j])
			}
		}
	}
	for i, s := range m.Sets {
		if l.depth(int32(i)) > source.MaxDepth {
			return nil, tooDeep(s)
		}
		if l.owner[i] == none {
			m.Roots = append(m.Roots, s)
		}
	}
	if err := l.unshare(&d.spent); err != nil {
		return nil, err
	}
	return m, nil
}

// register lets a set be found by its instance id.
func (l *linker) register(i int32, s *Set) {
	if l.Preface == nil && s.Is("Preface") {
		l.Preface = s
	}
	id, ok := s.Get(instanceID).UUID()
	if !ok {
		return
	}
	if first, taken := l.ids[id]; taken {
		l.idsRepeat = true
		l.found.Add(rule.MXFInstanceRepeated, s.Place(), "%s has the instance id %s of the %s at byte %d",
			s.Class, id.Bare(), l.Sets[first].Class, l.Sets[first].position)
		return
	}
	l.ids[id] = i
}

// find returns the set with an id that set i refers to. Writers mostly put a set
// just after its owner, and looking there is much quicker than a large map.
func (l *linker) find(id imf.ID, i int32) (target int32, ok bool) {
	next := i + 1
	if int(next) < len(l.Sets) && !l.idsRepeat {
		if nextID, hasID := l.Sets[next].Get(instanceID).UUID(); hasID && nextID == id {
			return next, true
		}
	}
	target, ok = l.ids[id]
	return target, ok
}

// depth counts the owners above a set, up to just over the limit.
func (l *linker) depth(i int32) (n int) {
	for ; l.owner[i] != none && n <= source.MaxDepth; i = l.owner[i] {
		n++
	}
	return n
}

// belongsTo reports whether set i is top, or is under it. Past the limit of
// depth it says no, and finish refuses the file.
func (l *linker) belongsTo(i, top int32) bool {
	for depth := 0; i != none && depth <= source.MaxDepth; depth++ {
		if i == top {
			return true
		}
		i = l.owner[i]
	}
	return false
}

// linkKnown checks the size of an item of set i, and follows its strong references.
func (l *linker) linkKnown(i int32, it *item) {
	s := l.Sets[i]
	v := it.value()
	if !v.fits() {
		r := rule.MXFValue
		if v.Type.HoldsSets() && v.data != "" { // the sets are lost with it
			r = rule.MXFReferenceDangling
		}
		l.found.Add(r, s.Place(), "%s", describeMisfit(s.Class, it.property.String(), v))
		return
	}
	if !v.Type.HoldsSets() {
		return
	}
	ids := v.references()
	it.sets = new(make([]*Set, 0, min(len(ids)/16, len(l.Sets))))
	for ; ids != ""; ids = ids[16:] {
		id := imf.ID(array16(ids))
		target, ok := l.find(id, i)
		switch {
		case !ok:
			l.found.Add(rule.MXFReferenceDangling, s.Place(), "%s of %s refers to the missing set %s",
				it.property, s.Class, id.Bare())
			continue
		case l.belongsTo(i, target):
			l.found.Add(rule.MXFReferenceCycle, s.Place(), "%s of %s refers to the %s that holds it",
				it.property, s.Class, l.Sets[target].Class)
			continue
		case l.owner[target] != none:
			l.found.Add(rule.MXFReferenceShared, s.Place(),
				"%s of %s refers to the %s at byte %d, which already has an owner",
				it.property, s.Class, l.Sets[target].Class, l.Sets[target].position)
			l.shared = append(l.shared, sharedRef{owner: i, sets: it.sets, index: len(*it.sets)})
		default:
			l.owner[target] = i
		}
		*it.sets = append(*it.sets, l.Sets[target])
	}
}

// linkUnknown takes a property of unknown type for strong references if it
// holds nothing but the ids of sets without an owner.
func (l *linker) linkUnknown(i int32, it *item) {
	if it.property.Type != bytesType {
		return
	}
	v := Value{Type: strongListType, data: it.data}
	if len(it.data) == strongType.Size {
		v.Type = strongType
	}
	for ids := v.references(); ids != ""; ids = ids[16:] {
		target, ok := l.ids[array16(ids)]
		canOwn := ok && l.owner[target] == none && l.Sets[target] != l.Preface && !l.belongsTo(i, target)
		if !canOwn {
			// These were no references after all, so give up those taken so far.
			for _, s := range v.sets {
				l.owner[l.ids[s.ID()]] = none
			}
			return
		}
		l.owner[target] = i
		v.sets = append(v.sets, l.Sets[target])
	}
	if v.sets != nil {
		it.property = retyped(it.property, v.Type)
		it.sets = &v.sets
	}
}

// unshare gives each further owner of a set its own copy. Copies of copies grow
// exponentially, so together they may be only a little larger than the file's
// own sets.
func (l *linker) unshare(spent *budget) error {
	c := copier{spent: spent, left: spent.bytes + 1<<20}
	for _, ref := range l.shared {
		sets := *ref.sets
		s, err := c.copyTree(sets[ref.index], l.depth(ref.owner)+1)
		if err != nil {
			return err
		}
		sets[ref.index] = s
	}
	return nil
}

type copier struct {
	spent *budget
	left  int64 // bytes that copies may still take
}

// copyTree copies a set and all that it owns, less their instance ids.
func (c *copier) copyTree(s *Set, depth int) (*Set, error) {
	if depth > source.MaxDepth || c.left < 0 {
		return nil, faultAt(rule.MXFReferenceCycle, s.Place(),
			"the references that lead to this %s go round or multiply without end", s.Class)
	}
	out := &Set{Class: s.Class, origin: s.origin, position: s.position, items: make([]item, 0, len(s.items))}
	for _, it := range s.items {
		c.left -= int64(itemHeader + len(it.data))
		if it.sets != nil {
			children := make([]*Set, len(*it.sets))
			for i, child := range *it.sets {
				copied, err := c.copyTree(child, depth+1)
				if err != nil {
					return nil, err
				}
				children[i] = copied
			}
			it.sets = &children
		}
		if it.property.Symbol != instanceID {
			out.items = append(out.items, it)
		}
	}
	return out, c.spent.spend(s.Place(), 1, len(s.items), 0)
}
