package klv

import (
	"bytes"
	"fmt"
	"iter"
)

// A Coding is one of the ways in which a value holds further items (clause 6).
type Coding uint8

const (
	NotGroup           Coding = iota // an individual item, or a key that table 3 does not explain
	UniversalSet                     // items with keys and lengths
	GlobalSet                        // items with the ends of keys, and lengths
	LocalSet                         // items with tags and lengths
	VariableLengthPack               // items with lengths
	DefinedLengthPack                // bare values; see [SplitPack]
)

// String gives the name that ST 336 uses, such as "local set".
func (c Coding) String() string {
	names := [...]string{
		"item", "universal set", "global set", "local set", "variable-length pack", "defined-length pack",
	}
	if int(c) >= len(names) {
		return fmt.Sprintf("Coding(%d)", c)
	}
	return names[c]
}

// Coding says how the value of a packet with the key u is coded.
func (u UL) Coding() Coding { return syntaxOf(u).coding }

// A syntax is byte 6 of a group's key, taken apart (tables 6, 8 and 10).
type syntax struct {
	coding     Coding
	tagSize    int    // 0 for object identifier coding
	lengthSize int    // 0 for BER
	root       []byte // what the keys of a global set start with
}

func syntaxOf(key UL) syntax {
	b := key[5]
	if !key.IsSMPTE() || Category(key[4]) != Groups || b > 0x7f {
		return syntax{}
	}
	s := syntax{
		coding:     Coding(b & 7),
		tagSize:    [...]int{1, 0, 2, 4}[b>>3&3],
		lengthSize: [...]int{0, 1, 2, 4}[b>>5],
	}
	// The bits for the tag size must be zero except in a local set. Those for the
	// length size must be zero in a universal set and a defined-length pack.
	withoutLengthSize := Coding(b & 0x1f)
	switch {
	case s.coding == LocalSet, withoutLengthSize == VariableLengthPack:
		return s
	case Coding(b) == UniversalSet, Coding(b) == DefinedLengthPack:
		return s
	case withoutLengthSize == GlobalSet && key[6] >= 1 && key[6] <= 9:
		// Byte 7 is one more than the bytes that members copy from the start of the key.
		copied := key[:key[6]-1]
		common, _, _ := bytes.Cut(key[8:], []byte{0})
		s.root = append(bytes.Clone(copied), common...)
		return s
	}
	return syntax{}
}

// maxGlobalTag is the size of a global tag that needs no terminator.
const maxGlobalTag = 12

// An Item is a packet, or a member of a set or pack, in memory.
type Item struct {
	Key UL     // zero in a local set or a pack, unless [ParseOptions] supply it
	Tag uint64 // in a local set; in a pack, the position from 1

	// Offset and ValueOffset count from the start of the bytes that were read.
	// Writers ignore them.
	Offset, ValueOffset int

	Value []byte // shares memory with what was read
	Items []Item // if not nil, the members of a group; writers then ignore Value
}

// Items yields the members of the set or variable-length pack with the given
// key and value, without looking inside them. It stops after an error, whose
// Item has the Offset of the fault.
func Items(key UL, value []byte) iter.Seq2[Item, error] {
	return func(yield func(Item, error) bool) {
		s := syntaxOf(key)
		if s.coding == NotGroup || s.coding == DefinedLengthPack {
			yield(Item{}, fmt.Errorf("%w: %s is not the key of a set or a variable-length pack", ErrMalformed, key))
			return
		}
		for offset, position := 0, uint64(1); offset < len(value); position++ {
			it := Item{Offset: offset}
			if s.coding == VariableLengthPack {
				it.Tag = position
			}
			err := s.parse(&it, value)
			if !yield(it, err) || err != nil {
				return
			}
			offset = it.ValueOffset + len(it.Value)
		}
	}
}

// parse fills in the item that starts at it.Offset of b.
func (s *syntax) parse(it *Item, b []byte) error {
	n, err := s.parseName(it, b[it.Offset:])
	if err != nil {
		return err
	}
	at := it.Offset + n
	var length int64
	if s.lengthSize == 0 {
		length, n, err = ParseLength(b[at:])
	} else {
		var fixed uint64
		fixed, err = parseUint(b[at:], s.lengthSize)
		length, n = int64(fixed), s.lengthSize
	}
	at += n
	switch {
	case err != nil:
		return err
	case length == UnknownLength:
		return fmt.Errorf("%w: an item of a %s has the unknown length", ErrMalformed, s.coding)
	case length > int64(len(b)-at):
		return fmt.Errorf("%w: an item of %d bytes has only %d", ErrTruncated, length, len(b)-at)
	}
	end := at + int(length)
	it.ValueOffset = at
	it.Value = b[at:end:end]
	return nil
}

// parseName reads the key or tag that starts an item, and returns its size.
func (s *syntax) parseName(it *Item, b []byte) (n int, err error) {
	switch {
	case s.coding == LocalSet && s.tagSize == 0:
		it.Tag, n, err = ParseSubidentifier(b)
	case s.coding == LocalSet:
		n = s.tagSize
		it.Tag, err = parseUint(b, n)
	case s.coding == UniversalSet:
		n = copy(it.Key[:], b)
		if n < keySize {
			err = fmt.Errorf("%w inside a key", ErrTruncated)
		}
	case s.coding == GlobalSet:
		n, err = s.parseGlobalTag(it, b)
	}
	return n, err
}

// parseGlobalTag makes the key of an item from the set's root and the tag that
// starts b, and returns the size of that tag.
func (s *syntax) parseGlobalTag(it *Item, b []byte) (int, error) {
	tag, _, terminated := bytes.Cut(b[:min(len(b), maxGlobalTag)], []byte{0})
	size := len(tag)
	if terminated {
		size++
	} else if size < maxGlobalTag {
		return 0, fmt.Errorf("%w inside a global tag", ErrTruncated)
	}
	if len(tag) == 0 || len(s.root)+len(tag) > keySize {
		return 0, fmt.Errorf("%w: the global tag %x does not complete the key %x", ErrMalformed, b[:size], s.root)
	}
	copy(it.Key[:], s.root)
	copy(it.Key[len(s.root):], tag)
	return size, nil
}

func parseUint(b []byte, size int) (v uint64, err error) {
	if len(b) < size {
		return 0, fmt.Errorf("%w inside a tag or length", ErrTruncated)
	}
	for _, c := range b[:size] {
		v = v<<8 | uint64(c)
	}
	return v, nil
}

// SplitPack takes a defined-length pack apart, given the lengths that its own
// standard defines. The last may be [UnknownLength], for all that is left.
func SplitPack(value []byte, lengths []int) ([]Item, error) {
	items := make([]Item, len(lengths))
	at := 0
	for i, n := range lengths {
		left := len(value) - at
		if n == UnknownLength && i == len(lengths)-1 {
			n = left
		}
		if n < 0 || n > left {
			return nil, fmt.Errorf("%w: item %d of a pack needs %d bytes and has %d", ErrTruncated, i+1, n, left)
		}
		items[i] = Item{Tag: uint64(i + 1), Offset: at, ValueOffset: at, Value: value[at : at+n : at+n]}
		at += n
	}
	if at < len(value) {
		return nil, fmt.Errorf("%w: %d bytes follow the last item of a pack", ErrMalformed, len(value)-at)
	}
	return items, nil
}
