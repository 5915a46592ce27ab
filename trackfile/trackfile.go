// Package trackfile reads, writes and checks Timed Events Track Files (ST
// 2067-206 clause 8): MXF files that hold one text document and the ancillary
// resources it refers to.
package trackfile

import (
	"encoding/binary"
	"errors"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
)

// MaxResources is how many ancillary resources a track file can hold: the
// descriptor lists them in one property, whose length has 16 bits.
const MaxResources = 4095

var (
	// ErrNotTimedEvents is wrapped by the error for a file of another kind.
	ErrNotTimedEvents = errors.New("this is not a Timed Events track file")

	// ErrTimedText is wrapped, with ErrNotTimedEvents, by the error for the one
	// kind of file that is easily taken for Timed Events.
	ErrTimedText = errors.New("it holds Timed Text (subtitles or captions)")

	// ErrMendable is wrapped by the error for a document that does not conform
	// to the Simple Scheme but would once it is read and written again.
	ErrMendable = errors.New("the document nearly conforms to the Simple Scheme")
)

// A Descriptor says what a track file holds (8.6.2).
type Descriptor struct {
	EditRate imf.Rate `json:"editRate"`
	Duration int64    `json:"duration"` // in edit units
	MIMEType string   `json:"mimeType"`
	Encoding string   `json:"encoding"` // an IANA name, such as "UTF-8"
	Schemes  []string `json:"schemes"`  // the document's own Event Scheme URI, then its parents
}

// Content is what goes into a track file. The Document's Data and each
// Resource must end at their Size, or they are taken to have changed.
type Content struct {
	Descriptor
	Document  imf.Source
	Resources []imf.Resource
}

var (
	essenceKey     = klv.MustParseUL("060e2b34.01020101.0d010301.17011001") // 8.2
	containerLabel = klv.MustParseUL("060e2b34.0401010d.0d010301.02130102") // Table 1
	streamKey      = klv.MustParseUL("060e2b34.0101010c.0d010509.01000000") // 8.3

	op1a               = klv.MustParseUL("060e2b34.04010101.0d010201.01010100") // internal, stream, single track
	dataDefinition     = klv.MustParseUL("060e2b34.04010101.01030202.03000000")
	timecodeDefinition = klv.MustParseUL("060e2b34.04010101.01030201.01000000") // descriptive metadata is its sibling
	timedTextLabel     = klv.MustParseUL("060e2b34.0401010a.0d010301.02130101")
	encryptedKey       = klv.MustParseUL("060e2b34.02040101.0d010301.027e0100") // ST 429-6
)

const (
	descriptorClass    = "TimedEventsTextDescriptor"
	subDescriptorClass = "TimedEventsAncillaryResourceSubDescriptor"

	propResourceID   = "TimedEventsAncillaryResourceID"
	propResourceMIME = "TimedEventsAncillaryResourceMIMEType"
	propStreamID     = "TimedEventsAncillaryResourceStreamID"

	// draftSchemeURI named the Simple Scheme before the standard was finished.
	draftSchemeURI = "http://www.smpte-ra.org/ns/2067-206/2023/event-scheme"
)

// trackNumber gives the number that links a track to an essence element.
func trackNumber(key klv.UL) int64 { return int64(binary.BigEndian.Uint32(key[12:])) }

// sharesPrefix compares the first n bytes of two labels, whatever their versions.
func sharesPrefix(a, b klv.UL, n int) bool {
	copy(a[n:], b[n:])
	return a.Matches(b)
}
