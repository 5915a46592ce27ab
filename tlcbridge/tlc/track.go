// Package tlc reads, writes and checks the Compatible Time Labels of SMPTE
// ST 2134 (DMS-TLC), and turns MXF timecode tracks into them.
//
// A [Track] holds [Segment] values, each with a [Label] made of items such as
// a [BasicTimecode] or a [SourceName]. An optional property is a pointer,
// unless its zero value means the same as its absence. Whatever the model has
// no field for is kept in the Extra field of the set that held it.
package tlc

import (
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

// A Track is a TLCTrack with its TLCSequence (4.3, 4.4).
type Track struct {
	ID       uint32 // 0 if the form it came from gives none
	Number   uint32
	Name     string
	EditRate imf.Rate
	Origin   int64  // the position of time zero
	Duration *int64 // of the sequence
	Segments []Segment

	// Schemes names the profiles that the file declares, and Definitions holds
	// those that it defines. Tracks of one file share both.
	Schemes     []string
	Definitions []SchemeDefinition

	Extra         []Property
	SequenceExtra []Property
	Place         imf.Place
}

// bind leaves out the sequence, which may be very long.
func (t *Track) bind(b *binder) {
	unlessZero(b, "TrackName", &t.Name, textValue)
	unlessZero(b, "TrackID", &t.ID, uint32Value)
	unlessZero(b, "TrackNumber", &t.Number, uint32Value)
	required(b, "EventEditRate", &t.EditRate, rateValue)
	unlessZero(b, "EventOrigin", &t.Origin, int64Value)
	b.extra = &t.Extra
}

// End returns the latest position that a segment reaches. A segment whose
// duration is absent or zero lasts until then (4.4.2).
func (t *Track) End() int64 {
	var end int64
	for i := range t.Segments {
		if e := t.Segments[i].end(); i == 0 || e > end {
			end = e
		}
	}
	return end
}

// A Segment is a TLCSegment (4.7): a label for a stretch of its track.
type Segment struct {
	Start    int64  // in edit units of the track, before Origin is subtracted
	Duration *int64 // nil or 0: until [Track.End]
	Scheme   string // a profile's name, or else a URN
	Comment  string
	Label    *Label // may be nil

	// Derived lists the derived components that supplied the segment, outermost
	// first. Segments that came through one component share its pointer. A
	// reference that leads out of the file is a segment without a Label.
	Derived []*Derivation

	Extra []Property
	Place imf.Place
}

// bind leaves out the times, which an event holds as its counts.
func (s *Segment) bind(b *binder) {
	unlessZero(b, "EventComment", &s.Comment, textValue)
	unlessZero(b, "DescriptiveMetadataScheme", &s.Scheme, schemeValue)
	child(b, "DMFramework", "TLCLabel", &s.Label)
	b.extra = &s.Extra
}

// length is the stated duration, or 0.
func (s *Segment) length() int64 { return max(valueOf(s.Duration), 0) }

// end is Start + Duration, or the largest int64 if that would overflow.
func (s *Segment) end() int64 { return addLength(s.Start, s.length()) }

// A Label is a TLCLabel (4.8).
type Label struct {
	Items []Item
	Extra []Property
}

func (l *Label) bind(b *binder) {
	required(b, "TLCItems", &l.Items, codec[[]Item]{parseItems, formatItems})
	b.extra = &l.Extra
}

// A Derivation is the provenance that a TLCDerivedComponent gives (4.6).
type Derivation struct {
	Package  mxf.UMID
	TrackID  uint32
	Start    int64  // in edit units of the track referred to
	Duration *int64 // in edit units of the track that holds the component
	Extra    []Property
}

func (d *Derivation) bind(b *binder) {
	optional(b, "ComponentLength", &d.Duration, int64Value)
	defaulted(b, "StartPosition", &d.Start, int64Value)
	defaulted(b, "SourcePackageID", &d.Package, umidValue)
	defaulted(b, "SourceTrackID", &d.TrackID, uint32Value)
	b.extra = &d.Extra
}

// valueOf returns *p, or the zero value for nil.
func valueOf[T any](p *T) (v T) {
	if p != nil {
		v = *p
	}
	return v
}
