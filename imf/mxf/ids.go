package mxf

import (
	"fmt"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/internal/dotted"
	"github.com/imf-tev/imf-tev/imf/klv"
)

// A UL is a SMPTE Universal Label. As the key of a class or a property it may
// also be a UUID with its halves swapped.
type UL = klv.UL

// A UMID is a basic Unique Material Identifier (ST 330), the id of a package.
type UMID [32]byte

const umidURN = "urn:smpte:umid:"

// NewUMID returns the UMID that IMF gives a package with the id.
func NewUMID(id imf.ID) UMID {
	u := UMID{0x06, 0x0a, 0x2b, 0x34, 0x01, 0x01, 0x01, 0x05, 0x01, 0x01, 0x0f, 0x20, 0x13}
	copy(u[16:], id[:])
	return u
}

// ParseUMID reads 64 hexadecimal digits, with any dots and "urn:smpte:umid:".
func ParseUMID(s string) (UMID, error) {
	var u UMID
	if !dotted.Parse(u[:], s, umidURN) {
		return UMID{}, fmt.Errorf("%.90q is not a UMID", s)
	}
	return u, nil
}

// ID returns the last 16 bytes, which in IMF are the id of the track file.
func (u UMID) ID() imf.ID { return imf.ID(u[16:]) }

// IsZero reports whether u is all zeros, which ends a chain of sources.
func (u UMID) IsZero() bool { return u == UMID{} }

// String gives the form "urn:smpte:umid:060a2b34.01010105...".
func (u UMID) String() string { return dotted.Format(umidURN, u[:]) }

// MarshalText gives the form of [UMID.String].
func (u UMID) MarshalText() ([]byte, error) { return []byte(u.String()), nil }

// UnmarshalText reads what [ParseUMID] reads.
func (u *UMID) UnmarshalText(b []byte) (err error) {
	*u, err = ParseUMID(string(b))
	return err
}

// array16 returns a string of 16 bytes as an array.
func array16(s string) (a [16]byte) {
	copy(a[:], s)
	return a
}

// swapped exchanges the halves of a UUID. That is how a field that may hold a
// UL stores one: the top bit of the first byte then tells the two apart.
func swapped(a [16]byte) (b [16]byte) {
	copy(b[:8], a[8:])
	copy(b[8:], a[:8])
	return b
}

// auidString gives a UL or a swapped UUID as a URN.
func auidString(a UL) string {
	if a[0] < 0x80 { // see swapped
		return a.String()
	}
	return imf.ID(swapped(a)).String()
}

// parseAUID is the reverse of auidString.
func parseAUID(s string) (UL, error) {
	if u, err := klv.ParseUL(s); err == nil {
		return u, nil
	}
	id, err := imf.ParseID(s)
	if err != nil {
		return UL{}, fmt.Errorf("%.60q is neither a Universal Label nor a UUID", s)
	}
	return swapped(id), nil
}
