// Package klv reads and writes the Key-Length-Value coding of SMPTE ST 336.
//
// [Scan] walks the packets of a file without reading their values. [Items]
// takes one set or pack apart, and [Parse] and [Append] handle nested groups
// in memory. Readers accept keys that real writers get wrong; [UL.CheckKey]
// says what is wrong with one, and [Append] writes none.
package klv

import (
	"errors"
	"fmt"

	"github.com/imf-tev/imf-tev/imf/internal/dotted"
)

// Every error about the coding of an input wraps one of these.
var (
	ErrTruncated = errors.New("the data is cut short")
	ErrMalformed = errors.New("invalid KLV")
)

// A UL is a 16-byte SMPTE Universal Label (clause 4.1): a key, or a label.
type UL [16]byte

const (
	urnPrefix = "urn:smpte:ul:"
	ulPrefix  = "\x06\x0e\x2b\x34"
)

// ParseUL reads 32 hexadecimal digits, with any dots and "urn:smpte:ul:".
func ParseUL(s string) (UL, error) {
	var u UL
	if !dotted.Parse(u[:], s, urnPrefix) {
		return UL{}, fmt.Errorf("%.60q is not a Universal Label", s)
	}
	return u, nil
}

// MustParseUL is [ParseUL] for constants. It panics on an error.
func MustParseUL(s string) UL {
	u, err := ParseUL(s)
	if err != nil {
		panic(err)
	}
	return u
}

// String gives the form "urn:smpte:ul:060e2b34.01010101.01050200.00000000".
func (u UL) String() string { return dotted.Format(urnPrefix, u[:]) }

// MarshalText gives the form of [UL.String].
func (u UL) MarshalText() ([]byte, error) { return []byte(u.String()), nil }

// UnmarshalText reads what [ParseUL] reads.
func (u *UL) UnmarshalText(b []byte) (err error) {
	*u, err = ParseUL(string(b))
	return err
}

// IsSMPTE reports whether u starts with the four bytes of every SMPTE UL.
func (u UL) IsSMPTE() bool { return string(u[:4]) == ulPrefix }

// Matches reports whether u and o are the same but for the version byte, which
// writers disagree on (clause 4.1.4).
func (u UL) Matches(o UL) bool {
	if u.IsSMPTE() {
		u[7] = o[7]
	}
	return u == o
}

// A Category is byte 5 of a UL (table 3).
type Category uint8

const (
	Dictionaries Category = 1 + iota // individual data items
	Groups                           // sets and packs
	Wrappers                         // wrappers and containers
	Labels                           // values, never keys
	Private                          // registered private information
)

// Designators are the fields of a UL (table 2).
type Designators struct {
	Category  Category
	Registry  uint8
	Structure uint8
	Version   uint8
	Item      []uint64 // sub-identifiers, less the zeros that pad them
}

// Designators takes u apart.
func (u UL) Designators() (Designators, error) {
	if !u.IsSMPTE() {
		return Designators{}, fmt.Errorf("%w: %s does not start with 060e2b34", ErrMalformed, u)
	}
	if !u.hasDesignator() {
		return Designators{}, fmt.Errorf("%w: bytes 5 to 8 of %s are not all in the range 01 to 7f", ErrMalformed, u)
	}
	d := Designators{Category: Category(u[4]), Registry: u[5], Structure: u[6], Version: u[7]}
	for rest := u[8:]; len(rest) > 0; {
		id, n, err := ParseSubidentifier(rest)
		if err != nil {
			return Designators{}, fmt.Errorf("%w: bytes 9 to 16 of %s are not an object identifier", ErrMalformed, u)
		}
		d.Item = append(d.Item, id)
		rest = rest[n:]
	}
	for len(d.Item) > 0 && d.Item[len(d.Item)-1] == 0 {
		d.Item = d.Item[:len(d.Item)-1]
	}
	return d, nil
}

// hasDesignator reports whether bytes 5 to 8 are in the range that 4.1 allows.
func (u UL) hasDesignator() bool {
	return min(u[4], u[5], u[6], u[7]) >= 0x01 && max(u[4], u[5], u[6], u[7]) <= 0x7f
}

// UL is the reverse of [UL.Designators].
func (d Designators) UL() (UL, error) {
	b := append([]byte(ulPrefix), byte(d.Category), d.Registry, d.Structure, d.Version)
	for _, id := range d.Item {
		b = AppendSubidentifier(b, id)
	}
	var u UL
	if len(b) > len(u) {
		return UL{}, fmt.Errorf("%w: the item designator takes %d bytes, and a UL has room for 8",
			ErrMalformed, len(b)-8)
	}
	copy(u[:], b)
	_, err := u.Designators()
	return u, err
}

// CheckKey returns an error if u may not be the key of a packet. It does not
// hold the item designator to clause 4.1, since MXF puts counts and track
// numbers there.
func (u UL) CheckKey() error {
	switch c := Category(u[4]); {
	case !u.IsSMPTE() || !u.hasDesignator():
		return fmt.Errorf("%w: %s is not a SMPTE Universal Label", ErrMalformed, u)
	case c == Labels:
		return fmt.Errorf("%w: %s is a label, which may not be a key", ErrMalformed, u)
	case c > Private:
		return fmt.Errorf("%w: %s is in the reserved category %02x", ErrMalformed, u, u[4])
	case c == Groups && u[5] == 0x06:
		return fmt.Errorf("%w: %s has the forbidden group coding 06", ErrMalformed, u)
	}
	return nil
}

var fillKey = UL{0x06, 0x0e, 0x2b, 0x34, 0x01, 0x01, 0x01, 0x02, 0x03, 0x01, 0x02, 0x10, 0x01}

// IsFill reports whether u is the key of the empty data item (clause 4.4).
func (u UL) IsFill() bool { return u.Matches(fillKey) }
