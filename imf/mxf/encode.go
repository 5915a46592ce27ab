package mxf

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
)

var errTooLong = errors.New("too long for a local set")

// EncodeOptions are the choices of [EncodeMetadata].
type EncodeOptions struct {
	// LongSets gives BER lengths (13 in byte 6 of the key) to each set that has
	// a value too long for two bytes. Older readers skip such a set.
	LongSets bool

	// Terminate ends UTF-16 strings with a NUL, as many writers do.
	Terminate bool
}

const (
	tagInstanceID   = 0x3c0a
	firstDynamicTag = 0x8000
)

// EncodeMetadata returns a primer and the trees of sets, each set before those
// it owns, but a Root after its Preface. That is a partition's header metadata,
// and also a bare stream for [ReadMetadata]. A set without an instance id is given
// one. What would be too large to read again is refused.
func EncodeMetadata(roots []*Set, opt EncodeOptions, env imf.Env) ([]byte, error) {
	e := encoder{
		opt:     opt,
		env:     env,
		tags:    map[UL]uint16{},
		nextTag: math.MaxUint16,
		ids:     map[imf.ID]bool{},
	}
	for _, root := range roots {
		if err := walk(root, 0, e.plan); err != nil {
			return nil, err
		}
	}
	e.out = make([]byte, 0, 64+len(e.primer)+e.size)
	e.out = klv.AppendHeader(e.out, primerKey(), int64(batchHeader+len(e.primer)), lengthSize)
	e.out = appendBatchHeader(e.out, len(e.tags), primerEntrySize)
	e.out = append(e.out, e.primer...)
	for _, root := range roots {
		if err := e.writeTree(root); err != nil {
			return nil, err
		}
	}
	return e.out, nil
}

// writeTree writes a Root after its Preface, which readers expect to come first.
func (e *encoder) writeTree(root *Set) error {
	preface := root.Child("RootPreface")
	if preface == nil {
		return walk(root, 0, e.write)
	}
	if err := walk(preface, 0, e.write); err != nil {
		return err
	}
	if err := e.write(root); err != nil {
		return err
	}
	for _, v := range root.All() {
		for _, child := range v.sets {
			if child == preface {
				continue
			}
			if err := walk(child, 0, e.write); err != nil {
				return err
			}
		}
	}
	return nil
}

// An encoder goes over the sets twice: plan makes the primer, which comes first
// in the output, and write appends the sets.
type encoder struct {
	opt     EncodeOptions
	env     imf.Env
	tags    map[UL]uint16
	nextTag uint16 // dynamic tags count down
	primer  []byte
	ids     map[imf.ID]bool
	spent   budget
	size    int // of the sets, or a little more
	out     []byte
	body    []byte // the value of one set, used again for the next
}

func appendBatchHeader(dst []byte, count, size int) []byte {
	dst = binary.BigEndian.AppendUint32(dst, uint32(count))
	return binary.BigEndian.AppendUint32(dst, uint32(size))
}

// plan gives a set its instance id and its properties their tags.
func (e *encoder) plan(s *Set) error {
	s.ensureID(e.env)
	id := s.ID()
	if e.ids[id] {
		return s.Place().Failf("two sets have the instance id %s", id.Bare()).
			Advise("give each %s its own, or none", s.Class)
	}
	e.ids[id] = true
	before := e.size
	e.size += len(UL{}) + lengthSize
	for it := range s.idFirst {
		n := e.length(it)
		isLong := n > math.MaxUint16
		if isLong && !e.opt.LongSets {
			return s.Place().Failf("%s of %s takes %d bytes, which is %w", it.property, s.Class, n, errTooLong).
				Advise("it can hold 65,535 bytes, or 4,095 references")
		}
		e.size += itemHeader + n
		if isLong { // every item of the set gets a longer length
			e.size += lengthSize * len(s.items)
		}
		if err := e.assignTag(it.property); err != nil {
			return s.Place().Failf("%w", err)
		}
	}
	return e.spent.spend(s.Place(), 1, len(s.items), int64(e.size-before))
}

// assignTag adds p to the primer, unless it is there.
func (e *encoder) assignTag(p *Property) error {
	if _, ok := e.tags[p.Key]; ok {
		return nil
	}
	tag := p.tag
	if tag == 0 {
		if e.nextTag < firstDynamicTag {
			return imf.Failf("the sets have more than the %d different properties that dynamic tags can name",
				firstDynamicTag).Advise("write fewer")
		}
		tag = e.nextTag
		e.nextTag--
	}
	e.tags[p.Key] = tag
	e.primer = binary.BigEndian.AppendUint16(e.primer, tag)
	e.primer = append(e.primer, p.Key[:]...)
	return nil
}

// ensureID gives s an instance id if it has none.
func (s *Set) ensureID(env imf.Env) {
	if !s.Get(instanceID).Valid() {
		s.PutProperty(standard().properties[instanceID], UUID(env.NewID()))
	}
}

// idFirst yields the items of s, starting with its instance id.
func (s *Set) idFirst(yield func(item) bool) {
	for _, wantID := range [...]bool{true, false} {
		for _, it := range s.items {
			isID := it.property.Symbol == instanceID
			if isID == wantID && !yield(it) {
				return
			}
		}
	}
}

// length returns the size of what appendValue writes.
func (e *encoder) length(it item) int {
	switch t := it.property.Type; {
	case it.sets != nil && t.Size > 0:
		return 16 * len(*it.sets)
	case it.sets != nil:
		return batchHeader + 16*len(*it.sets)
	case e.needsTerminator(it):
		return len(it.data) + 2
	}
	return len(it.data)
}

// needsTerminator reports whether it is a UTF-16 string that must be given a NUL.
func (e *encoder) needsTerminator(it item) bool {
	return e.opt.Terminate && it.property.Type.unit == 2 && len(untilNUL(it.data, 2)) == len(it.data)
}

func (e *encoder) appendValue(dst []byte, it item) []byte {
	if it.sets == nil {
		dst = append(dst, it.data...)
		if e.needsTerminator(it) {
			dst = append(dst, 0, 0)
		}
		return dst
	}
	if it.property.Type.Size == 0 {
		dst = appendBatchHeader(dst, len(*it.sets), 16)
	}
	for _, child := range *it.sets {
		dst = append(dst, child.Get(instanceID).data...)
	}
	return dst
}

func (e *encoder) write(s *Set) error {
	key := s.Class.Key
	long := slices.ContainsFunc(s.items, func(it item) bool { return e.length(it) > math.MaxUint16 })
	if long {
		if !isGroup(key) {
			return s.Place().Failf("a value of %s is %w, and its key cannot say otherwise", s.Class, errTooLong).
				Advise("shorten it")
		}
		key[5] = longSetCoding
	}
	b := e.body[:0]
	for it := range s.idFirst {
		n := e.length(it)
		if n == 0 && it.sets != nil {
			continue // a reference that led nowhere, as the reader has reported
		}
		b = binary.BigEndian.AppendUint16(b, e.tags[it.property.Key])
		if long {
			b = klv.AppendLength(b, int64(n), lengthSize)
		} else {
			b = binary.BigEndian.AppendUint16(b, uint16(n))
		}
		b = e.appendValue(b, it)
	}
	e.body = b
	e.out = klv.AppendHeader(e.out, key, int64(len(b)), lengthSize)
	e.out = append(e.out, b...)
	return nil
}
