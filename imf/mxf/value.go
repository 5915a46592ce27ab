package mxf

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/imf-tev/imf-tev/imf"
)

// A Value is the value of a property, or a part of one. The zero Value stands
// for an absent one. Each accessor reports false for a Value that is absent, of
// another kind, or not [Value.Valid].
type Value struct {
	Type *Type

	data  string  // as stored in a file
	sets  []*Set  // what strong references lead to
	elems []Value // of a List
}

// batchHeader is the size of the count and element size that start a list.
const batchHeader = 8

// Exists reports whether v is not the zero Value.
func (v Value) Exists() bool { return v.Type != nil }

// Valid reports whether v exists, its size fits its type, and every strong
// reference in it leads to a set.
func (v Value) Valid() bool {
	if !v.fits() {
		return false
	}
	if !v.Type.HoldsSets() || v.data == "" { // sets that a caller put have no stored ids
		return true
	}
	return len(v.sets) == len(v.references())/16
}

// fits reports whether v's bytes can be read as its type.
func (v Value) fits() bool {
	switch t := v.Type; {
	case t == nil:
		return false
	case len(v.sets) > 0:
		return true
	case t.Size > 0:
		return len(v.data) == t.Size
	case t.Kind == KindString: // some writers end UTF-16 with a single zero byte
		return len(v.data)%t.unit == 0 || v.data[len(v.data)-1] == 0
	case t.Kind == KindArray && t.Elem.Kind == KindString:
		return len(v.data)%t.Elem.unit == 0 && len(v.data) <= maxElements
	case t.Kind == KindArray:
		elements, size, ok := batch(v.data, t.Elem.Size)
		if !ok || elements == "" || t.HoldsSets() {
			return ok
		}
		return len(elements)/size <= maxElements
	}
	return true
}

// batch returns the elements of a list and the size of each, which must be want
// unless that is zero.
func batch(data string, want int) (elements string, size int, ok bool) {
	if len(data) < batchHeader {
		return "", 0, data == ""
	}
	count, each := unsigned(data[:4]), unsigned(data[4:8])
	elements = data[batchHeader:]
	if count == 0 {
		return "", 0, elements == ""
	}
	wrongSize := each == 0 || (want != 0 && each != uint64(want))
	if wrongSize || count*each != uint64(len(elements)) {
		return "", 0, false
	}
	return elements, int(each), true
}

// references returns the instance ids in a value that holds sets, end to end.
func (v Value) references() string {
	if v.Type.Size == 0 {
		ids, _, _ := batch(v.data, 16)
		return ids
	}
	if len(v.data) != v.Type.Size {
		return ""
	}
	return v.data
}

// unsigned and signed read a big-endian integer of up to eight bytes.
func unsigned(s string) (n uint64) {
	for i := range len(s) {
		n = n<<8 | uint64(s[i])
	}
	return n
}

func signed(s string) int64 {
	shift := 64 - 8*len(s)
	return int64(unsigned(s)<<shift) >> shift
}

func (v Value) is(k Kind) bool { return v.Type != nil && v.Type.Kind == k && v.fits() }

// Int returns an integer, or the number of an enumeration's member.
func (v Value) Int() (int64, bool) {
	switch {
	case !v.is(KindInteger) && !v.is(KindEnum):
		return 0, false
	case v.Type.signed:
		return signed(v.data), true
	case unsigned(v.data) > math.MaxInt64:
		return 0, false
	}
	return int64(unsigned(v.data)), true
}

// Bool returns a Boolean, which is true unless its byte is zero.
func (v Value) Bool() (value, ok bool) {
	ok = v.is(KindBoolean)
	return ok && v.data[0] != 0, ok
}

// Rational returns a rational as it is stored: either term may be zero or less.
func (v Value) Rational() (imf.Rate, bool) {
	if !v.is(KindRational) {
		return imf.Rate{}, false
	}
	return imf.Rate{Num: signed(v.data[:4]), Den: signed(v.data[4:])}, true
}

// Label returns an AUID or a weak reference as it is stored.
func (v Value) Label() (UL, bool) {
	if !v.is(KindAUID) && !v.is(KindWeak) {
		return UL{}, false
	}
	return array16(v.data), true
}

// UUID returns a UUID, the id in a reference, or an AUID that is not a UL.
func (v Value) UUID() (imf.ID, bool) {
	if v.is(KindWeak) {
		v.Type = v.Type.Elem
	}
	switch {
	case v.is(KindStrong) && v.data == "":
		return v.sets[0].ID(), true
	case v.is(KindUUID), v.is(KindStrong):
		return array16(v.data), true
	case v.is(KindAUID) && v.data[0] >= 0x80:
		return swapped(array16(v.data)), true
	}
	return imf.ID{}, false
}

// PackageID returns a UMID.
func (v Value) PackageID() (u UMID, ok bool) {
	if !v.is(KindUMID) {
		return UMID{}, false
	}
	copy(u[:], v.data)
	return u, true
}

// Time returns a timestamp. It reports false for one that is not on the
// calendar, such as the zeros that stand for an unknown time.
func (v Value) Time() (time.Time, bool) {
	if !v.is(KindTimestamp) {
		return time.Time{}, false
	}
	t, err := time.Parse(time.RFC3339, v.String())
	return t, err == nil && v.hasValidFraction()
}

// hasValidFraction reports whether a timestamp's count of 4 ms is under a second.
func (v Value) hasValidFraction() bool { return v.data[7] < 250 }

// Bytes returns a copy of v as it is stored in a file. For strong references
// use [Value.Sets].
func (v Value) Bytes() []byte { return []byte(v.data) }

// Sets returns the sets that v's strong references lead to. Clone the slice
// before changing it.
func (v Value) Sets() []*Set { return slices.Clip(v.sets) }

// Elements returns the elements of an array, or the members of a record in the
// order of its type's Members.
func (v Value) Elements() []Value {
	var out []Value
	switch t := v.Type; {
	case t == listType:
		return v.elems
	case v.is(KindRecord):
		rest := v.data
		for _, m := range t.Members {
			out = append(out, Value{Type: m.Type, data: rest[:m.Type.Size]})
			rest = rest[m.Type.Size:]
		}
	case !v.is(KindArray):
		return nil
	case t.HoldsSets():
		for i := range v.sets {
			out = append(out, Value{Type: t.Elem, sets: v.sets[i : i+1]})
		}
	case t.Elem.Kind == KindString:
		for rest := v.data; rest != ""; {
			s := untilNUL(rest, t.Elem.unit)
			out = append(out, Value{Type: t.Elem, data: s})
			withTerminator := min(len(s)+t.Elem.unit, len(rest))
			rest = rest[withTerminator:]
		}
	default:
		rest, size := v.data, t.Elem.Size
		if t.Size == 0 {
			rest, size, _ = batch(rest, size)
		}
		for ; rest != ""; rest = rest[size:] {
			out = append(out, Value{Type: t.Elem, data: rest[:size]})
		}
	}
	return out
}

// untilNUL cuts a string of unit-byte characters at its terminator. Writers
// leave anything after it, from padding to the rest of an older value.
func untilNUL(s string, unit int) string {
	i := 0
	for i+unit <= len(s) && (s[i] != 0 || s[i+unit-1] != 0) {
		i += unit
	}
	return s[:i]
}

// widened pads the last member of a record that is stored in its short form. It
// returns any other data unchanged.
func widened(t *Type, data string) string {
	if t.short == 0 || len(data) != t.short {
		return data
	}
	last := t.Size - t.Members[len(t.Members)-1].Type.Size
	return data[:last] + strings.Repeat("\x00", t.Size-t.short) + data[last:]
}
