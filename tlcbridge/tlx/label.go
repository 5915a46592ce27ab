// Package tlx reads, writes and checks Extensible Time Labels (SMPTE ST 2120-1)
// in their JSON representation. Package tlcbridge turns them into events.
package tlx

import (
	"errors"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
)

// A Label is the metadata of one media unit, such as a frame (6.4).
type Label struct {
	Attributes

	// Extensions are the items and attributes that this package does not know
	// (8.2.2). Reading orders them by name.
	Extensions []Extension

	// Place is where the label was read, if it was.
	Place imf.Place
}

// Attributes holds the attributes of the six known items side by side, since no
// two share a name (6.6). An empty string is absent, and an item is present if
// its first attribute is. Attributes can be compared with ==.
type Attributes struct {
	// TLXptpTimestamp
	PTPTime      Optional[[2]int64] // seconds and nanoseconds of TAI since 1970
	LocalOffset  Optional[int64]    // seconds from PTP time to local time
	IsLeapSecond Optional[bool]

	// TLXmediaCount
	Count Optional[int64]
	Rate  Optional[[2]int64] // counts a second, as numerator and denominator

	// TLXmediaUnitInterval
	Interval Optional[[2]int64] // seconds, as numerator and denominator

	// TLXuniqueSourceID
	SourceID string // a UUID in lower case, without "urn:uuid:"

	// TLXsourceName
	Name string // at most 40 characters

	// TLXst12
	TimeAddress  Optional[[4]int64] // hours, minutes, seconds, and frames below 30
	DropFrame    Optional[bool]
	ColorFrame   Optional[bool]
	FieldMark    Optional[bool] // at 48 to 60 frames a second, the second frame of a pair
	SubFrame     string         // at higher rates, the frame within its address: two hex digits
	Modulus      string         // such as "25" or "120 (30x4)"
	BinaryGroups string         // eight hex digits
	BGFlags      string         // one digit, 0 to 7
	DBB1, DBB2   string         // two hex digits each
}

// An Optional is a value that may be absent. The zero Optional is absent.
type Optional[T comparable] struct {
	Value T
	Set   bool
}

// Some returns an Optional that holds v.
func Some[T comparable](v T) Optional[T] { return Optional[T]{v, true} }

// An Extension is an unknown attribute of a known item, or a whole unknown item.
type Extension struct {
	Item      string
	Attribute string // empty for a whole item
	JSON      string // the value, with its numbers as they were written
}

// Equal reports whether two labels say the same, wherever they were read.
func (l *Label) Equal(o *Label) bool {
	return l.Attributes == o.Attributes && slices.Equal(l.Extensions, o.Extensions)
}

// checkComplete checks that the label has an item, and each item its required
// attribute.
func (l *Label) checkComplete() error {
	if l.Attributes == (Attributes{}) && len(l.Extensions) == 0 {
		return errors.New("the label has no item")
	}
	for i := range items {
		it := &items[i]
		if it.required().present(&l.Attributes) {
			continue
		}
		hasKnown := slices.ContainsFunc(it.attributes, func(a attribute) bool { return a.present(&l.Attributes) })
		hasUnknown := slices.ContainsFunc(l.Extensions, func(x Extension) bool { return x.Item == it.name })
		if hasKnown || hasUnknown {
			return it.incomplete()
		}
	}
	return nil
}
