package klv

import (
	"bytes"
	"fmt"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// ParseOptions supply what only a group's own standard defines.
type ParseOptions struct {
	// Key returns the key that a tag of a local set, or a position in a pack,
	// stands for. Without a key an item is not looked into.
	Key func(group UL, tag uint64) (UL, bool)

	// Lengths returns the argument of [SplitPack] for a defined-length pack, or
	// nil to leave it whole.
	Lengths func(pack UL) []int
}

// universalSetKey lets a run of packets be handled as the value of a universal
// set, which is coded in the same way.
var universalSetKey = UL{0x06, 0x0e, 0x2b, 0x34, 0x02, 0x01, 0x01, 0x01}

var errDeep = fmt.Errorf("%w: groups are nested more than %d deep", ErrMalformed, source.MaxDepth)

// Parse reads a run of packets and the groups nested in them. It refuses keys
// that fail [UL.CheckKey]. An error is an [*imf.Error] with the offset.
func Parse(data []byte, opt ParseOptions) ([]Item, error) {
	return opt.members(universalSetKey, data, 0, 0)
}

// members reads a group and those within it. Its value starts at the offset base.
func (opt ParseOptions) members(group UL, value []byte, base, depth int) ([]Item, error) {
	items, at, err := opt.split(group, value)
	if depth > source.MaxDepth {
		at, err = 0, errDeep
	}
	if err != nil {
		return nil, imf.Place{Offset: int64(base + at)}.Failf("%w", err)
	}
	for i := range items {
		it := &items[i]
		it.Offset += base
		it.ValueOffset += base
		if opt.Key != nil && !group.Coding().hasKeys() {
			if key, ok := opt.Key(group, it.Tag); ok {
				it.Key = key
			}
		}
		if it.Key.Coding() != NotGroup {
			it.Items, err = opt.members(it.Key, it.Value, it.ValueOffset, depth+1)
			if err != nil {
				return nil, err
			}
		}
	}
	return items, nil
}

// hasKeys reports whether the members of a group state their own keys.
func (c Coding) hasKeys() bool { return c == UniversalSet || c == GlobalSet }

// split returns a group's own members, or the offset of a fault in them.
func (opt ParseOptions) split(group UL, value []byte) (items []Item, at int, err error) {
	if group.Coding() == DefinedLengthPack {
		if opt.Lengths != nil {
			if lengths := opt.Lengths(group); lengths != nil {
				items, err = SplitPack(value, lengths)
			}
		}
		return items, 0, err
	}
	items = []Item{}
	for it, err := range Items(group, value) {
		if err == nil && group.Coding().hasKeys() {
			err = it.Key.CheckKey()
		}
		if err != nil {
			return nil, it.Offset, err
		}
		items = append(items, it)
	}
	return items, 0, nil
}

// Append appends items as a run of packets with the shortest lengths. An item
// with Items is coded as its Key says.
func Append(dst []byte, items ...Item) ([]byte, error) {
	out, err := appendMembers(dst, universalSetKey, items, 0)
	if err != nil {
		return dst, err
	}
	return out, nil
}

func appendMembers(dst []byte, group UL, items []Item, depth int) ([]byte, error) {
	s := syntaxOf(group)
	if s.coding == NotGroup {
		return nil, fmt.Errorf("%w: %s has members but is not the key of a group", ErrMalformed, group)
	}
	if depth > source.MaxDepth {
		return nil, errDeep
	}
	for _, it := range items {
		var err error
		if it.Items != nil {
			it.Value, err = appendMembers(nil, it.Key, it.Items, depth+1)
			if err != nil {
				return nil, err
			}
		}
		dst, err = s.appendName(dst, it)
		if err != nil {
			return nil, err
		}
		length := uint64(len(it.Value))
		switch {
		case s.coding == DefinedLengthPack: // has no lengths
		case s.lengthSize == 0:
			dst = AppendLength(dst, int64(length), 1)
		case length>>(8*s.lengthSize) > 0:
			return nil, fmt.Errorf("%w: %d bytes do not fit the %d-byte lengths of %s",
				ErrMalformed, length, s.lengthSize, group)
		default:
			dst = appendUint(dst, length, s.lengthSize)
		}
		dst = append(dst, it.Value...)
	}
	return dst, nil
}

// appendName appends the key or tag that starts an item. In a pack it has none.
func (s *syntax) appendName(dst []byte, it Item) ([]byte, error) {
	switch {
	case s.coding == UniversalSet:
		return append(dst, it.Key[:]...), it.Key.CheckKey()
	case s.coding == GlobalSet:
		tag, ok := bytes.CutPrefix(bytes.TrimRight(it.Key[:], "\x00"), s.root)
		if !ok || len(tag) == 0 || len(tag) > maxGlobalTag || bytes.IndexByte(tag, 0) >= 0 {
			return nil, fmt.Errorf("%w: %s has no global tag in a set of keys that start %x",
				ErrMalformed, it.Key, s.root)
		}
		dst = append(dst, tag...)
		if len(tag) < maxGlobalTag {
			dst = append(dst, 0)
		}
		return dst, it.Key.CheckKey()
	case s.coding != LocalSet:
		return dst, nil
	case s.tagSize == 0:
		return AppendSubidentifier(dst, it.Tag), nil
	case it.Tag>>(8*s.tagSize) > 0:
		return nil, fmt.Errorf("%w: the tag %#x does not fit in %d bytes", ErrMalformed, it.Tag, s.tagSize)
	}
	return appendUint(dst, it.Tag, s.tagSize), nil
}
