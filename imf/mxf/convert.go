package mxf

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/imf-tev/imf-tev/imf"
)

// Int returns a value for any integer or enumeration that can hold n.
func Int(n int64) Value { return Value{Type: intType, data: bigEndian(uint64(n), 8)} }

// Bool returns a value for a Boolean.
func Bool(b bool) Value {
	if b {
		return Value{Type: boolType, data: "\x01"}
	}
	return Value{Type: boolType, data: "\x00"}
}

// Text returns a value for a string, or for any other type but an array or a
// record if s is in the form of [Value.String]. It also takes "Yes", "No", "1"
// and "0" for a Boolean, and "25:1", "25 1" and "25" for a rational.
func Text(s string) Value { return Value{Type: textType, data: s} }

// Rational returns a value for a rational, whose terms must fit in 32 bits.
func Rational(r imf.Rate) Value {
	fits32Bits := r.Num == int64(int32(r.Num)) && r.Den == int64(int32(r.Den))
	if !fits32Bits {
		return Text(r.String()) // Convert refuses this text, and so gives the error
	}
	data := bigEndian(uint64(r.Num), 4) + bigEndian(uint64(r.Den), 4)
	return Value{Type: standard().types["Rational"], data: data}
}

// Label returns a value for an AUID or a weak reference.
func Label(u UL) Value { return Value{Type: auidType, data: string(u[:])} }

// UUID returns a value for a UUID, an AUID or a weak reference.
func UUID(id imf.ID) Value { return Value{Type: uuidType, data: string(id[:])} }

// PackageID returns a value for a UMID.
func PackageID(u UMID) Value { return Value{Type: umidType, data: string(u[:])} }

// Time returns a value for a timestamp. The zero Time gives zeros, for unknown.
func Time(t time.Time) Value {
	if t.IsZero() {
		return Text("0000-00-00T00:00:00Z")
	}
	return Text(t.UTC().Format(time.RFC3339Nano))
}

// Bytes returns a value, as a file stores it, for any type that it fits.
func Bytes(b []byte) Value { return Value{Type: bytesType, data: string(b)} }

// Refs returns a value for a strong reference, or a list of them.
func Refs(sets ...*Set) Value { return Value{Type: strongListType, sets: sets} }

// List returns a value for an array, or for a record with these members.
func List(values ...Value) Value { return Value{Type: listType, elems: values} }

// Convert returns v as a value of type t, or says why t cannot hold it.
func (t *Type) Convert(v Value) (Value, error) {
	switch {
	case !v.Exists():
		return Value{}, errors.New("there is no value")
	case t.HoldsSets():
		return t.convertSets(v)
	case v.Type == t:
		return v, nil
	}
	data, err := t.encode(v)
	if err != nil {
		return Value{}, err
	}
	out := Value{Type: t, data: widened(t, data)}
	if !out.fits() {
		return Value{}, fmt.Errorf("%d bytes do not make a %s", len(data), t.Symbol)
	}
	return out, nil
}

func (t *Type) convertSets(v Value) (Value, error) {
	sets := slices.Clone(v.sets)
	for _, e := range v.elems {
		sets = append(sets, e.sets...)
	}
	isListOfSets := v.Type == listType && len(sets) == len(v.elems)
	hasOnlySets := v.Type.HoldsSets() || isListOfSets
	switch {
	case !hasOnlySets || slices.Contains(sets, nil):
		return Value{}, fmt.Errorf("a %s holds only sets", t.Symbol)
	case t.Size > 0 && len(sets) != t.Size/16:
		return Value{}, fmt.Errorf("a %s cannot hold %d sets", t.Symbol, len(sets))
	}
	return Value{Type: t, sets: sets}, nil
}

// encode returns the bytes that store v as a t.
func (t *Type) encode(v Value) (string, error) {
	if t.Kind == KindWeak {
		t = t.Elem
	}
	if v.is(KindWeak) {
		v.Type = v.Type.Elem
	}
	switch from := v.Type.Kind; {
	case v.Type == textType:
		return t.parse(v.data)
	case from == KindBytes:
		return v.data, nil
	case !v.fits() || v.Type.HoldsSets(): // cannot be stored
	case from.isNumber() && t.Kind.isNumber():
		if n, ok := v.Int(); ok && t.holds(n) {
			return bigEndian(uint64(n), t.Size), nil
		}
		return parseInteger(v.String(), t.Size, t.signed)
	case from.isCompound():
		if t.Kind.isCompound() {
			return t.compose(v.Elements())
		}
	case from == KindString && t.Kind == KindString, from == KindUUID && t.Kind == KindAUID:
		return t.parse(v.String())
	case from == t.Kind:
		return v.data, nil
	}
	return "", fmt.Errorf("a %s cannot be stored as a %s", v.Type.Symbol, t.Symbol)
}

// holds reports whether an integer type can hold n.
func (t *Type) holds(n int64) bool {
	shift := 64 - 8*t.Size // n fits if dropping the bits that t lacks leaves it as it is
	if t.signed {
		return n<<shift>>shift == n
	}
	return n >= 0 && uint64(n)<<shift>>shift == uint64(n)
}

// compose stores the elements of an array or the members of a record.
func (t *Type) compose(parts []Value) (string, error) {
	if t.Kind == KindRecord && len(parts) != len(t.Members) {
		return "", fmt.Errorf("a %s has %d members, not %d", t.Symbol, len(t.Members), len(parts))
	}
	var b strings.Builder
	for i, part := range parts {
		elem := t.Elem
		if t.Kind == KindRecord {
			elem = t.Members[i].Type
		}
		v, err := elem.Convert(part)
		if err != nil {
			return "", err
		}
		if elem.Kind == KindString {
			v.data = untilNUL(v.data, elem.unit) + strings.Repeat("\x00", elem.unit)
		}
		b.WriteString(v.data)
	}
	if t.Size > 0 || t.Elem.Kind == KindString { // these have no count before them
		return b.String(), nil
	}
	size := t.Elem.Size
	if size == 0 && len(parts) > 0 {
		size = b.Len() / len(parts)
	}
	header := appendBatchHeader(make([]byte, 0, batchHeader), len(parts), size)
	return string(header) + b.String(), nil
}
