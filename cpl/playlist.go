// Package cpl reads, checks and edits IMF Composition Playlists (ST 2067-3) and
// their Timed Events virtual tracks (ST 2067-206 clause 9 and Annex B).
//
// An edit changes only the text it must: every other byte of the file, with its
// encoding and line ends, stays as it was. An edit that fails changes nothing.
// After the last edit, call [Playlist.Renew] once and then [Playlist.Bytes] or
// [Playlist.WriteTo].
package cpl

import (
	"math/big"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/trackfile"
)

// A Playlist is a Composition Playlist, as [Read] returns it. Do not change its
// fields or anything they point to: values are shared, as between clones. An edit
// replaces the fields, and leaves the old values as they were.
type Playlist struct {
	ID            imf.ID    `json:"id"`
	Title         string    `json:"title"`
	IssueDate     string    `json:"issueDate"`
	Issuer        string    `json:"issuer,omitempty"`
	Creator       string    `json:"creator,omitempty"`
	Namespace     string    `json:"namespace"`
	Signed        bool      `json:"signed"`
	EditRate      imf.Rate  `json:"editRate"`
	StartTimecode string    `json:"startTimecode,omitempty"` // empty without a CompositionTimecode
	Duration      int64     `json:"duration"`                // in edit units, rounded up
	Segments      []Segment `json:"segments"`
	Tracks        []Track   `json:"tracks"` // in order of first appearance

	start    timecode.Timecode
	tree     *tree
	renewed  *renewal // nil if tree is up to date
	findings findingList
}

// A Segment is a stretch of the composition. It lasts as long as its main image
// Sequence or, without one, as its longest.
type Segment struct {
	ID       imf.ID   `json:"id"`
	Start    *big.Rat `json:"start"`    // seconds from the start of the composition
	Duration *big.Rat `json:"duration"` // seconds
}

// A Kind says what a [Track] carries.
type Kind string

// The kinds of track.
const (
	Image   Kind = "image"
	Audio   Kind = "audio"
	Text    Kind = "text" // subtitles, captions and other Timed Text
	Markers Kind = "markers"
	Events  Kind = "events" // known by its Sequence element or by its descriptors
	Other   Kind = "other"
)

// A Sequence says which element a Timed Events track is made of.
type Sequence string

// The Sequence elements of Annex B, and those of other documents.
const (
	Media   Sequence = "media"   // SimpleSchemeMediaTimedEventsSequence
	Generic Sequence = "generic" // SimpleSchemeGenericTimedEventsSequence
	Custom  Sequence = "custom"  // any other element (9.2.1.2)
)

// A Track is a virtual track: the Sequences that share a TrackId.
type Track struct {
	ID            imf.ID         `json:"id"`
	Kind          Kind           `json:"kind"`
	Name          string         `json:"name,omitempty"` // if Kind is Events: the first Annotation of its Resources
	Element       Element        `json:"element"`
	Sequence      Sequence       `json:"sequence,omitempty"` // if Kind is Events
	EditRate      imf.Rate       `json:"editRate"`           // that of its first Resource
	Resources     []Resource     `json:"resources"`          // of all Segments, in order
	Relationships []Relationship `json:"relationships,omitempty"`
	Place         imf.Place      `json:"-"` // of its first Sequence

	// Reason says why the track has its kind of Sequence. Only the Track that
	// [Playlist.Add] or [Playlist.Replace] returns has one.
	Reason string `json:"-"`
}

// A Resource plays a range of a track file, or of a list of markers. Values that
// the file leaves out hold their defaults.
type Resource struct {
	ID       imf.ID   `json:"id"`
	Segment  int      `json:"segment"`  // an index of Playlist.Segments
	Start    *big.Rat `json:"start"`    // seconds from the start of the composition
	Duration *big.Rat `json:"duration"` // seconds, with all repeats

	EditRate          imf.Rate `json:"editRate"` // the unit of the next three
	IntrinsicDuration int64    `json:"intrinsicDuration"`
	EntryPoint        int64    `json:"entryPoint"`
	SourceDuration    int64    `json:"sourceDuration"`
	RepeatCount       int64    `json:"repeatCount"`

	TrackFileID    imf.ID `json:"trackFileId,omitzero"`
	SourceEncoding imf.ID `json:"sourceEncoding,omitzero"`
	Hash           []byte `json:"hash,omitempty"`
	HashAlgorithm  string `json:"hashAlgorithm,omitempty"`

	// Descriptor is what the CPL says of a Timed Events track file. Its
	// Duration is 0 if the CPL gives none.
	Descriptor *trackfile.Descriptor `json:"descriptor,omitempty"`

	Eyes    []Resource `json:"eyes,omitempty"` // left and right, if it is stereoscopic
	Markers []Marker   `json:"markers,omitempty"`
	Place   imf.Place  `json:"-"`

	el *etree.Element // nil once its Sequence is folded

	// What the checks need to know of el.
	tag                              string
	statesSourceDuration, statesHash bool
}

// A Marker is a labelled instant of a marker [Resource], or one for [Playlist.Mark].
type Marker struct {
	Label      string `json:"label"`
	Scope      string `json:"scope,omitempty"` // empty for the standard labels of 2013
	Annotation string `json:"annotation,omitempty"`
	Offset     int64  `json:"offset"` // in the Resource's edit units, like EntryPoint
}

// A Relationship ties a Timed Events track to another track (9.2.3).
type Relationship struct {
	Track imf.ID `json:"track"`
	Kind  string `json:"kind,omitempty"` // a URI; in an edit, empty means Describes
}

// Timeline returns the composition's rate, first timecode and length.
func (p *Playlist) Timeline() timecode.Timeline {
	return timecode.Timeline{Rate: p.EditRate, Start: p.start, Duration: p.Duration}
}

// TrackFiles returns the ids of the track files in use, each once.
func (p *Playlist) TrackFiles() []imf.ID { return trackFiles(p.Tracks...) }

// TrackFiles returns the ids of the files that the track plays, each once.
func (t *Track) TrackFiles() []imf.ID { return trackFiles(*t) }

func trackFiles(tracks ...Track) []imf.ID {
	var ids []imf.ID
	seen := map[imf.ID]bool{{}: true}
	for _, t := range tracks {
		for r := range t.withEyes() {
			if !seen[r.TrackFileID] {
				seen[r.TrackFileID] = true
				ids = append(ids, r.TrackFileID)
			}
		}
	}
	return ids
}

// RegXML returns the descriptor that a SourceEncoding names and where it stands,
// or nil if there is none. The caller must not change it.
func (p *Playlist) RegXML(sourceEncoding imf.ID) (*etree.Element, imf.Place) {
	d := p.tree.descriptorByID[sourceEncoding]
	if d == nil || d.regXML == nil {
		return nil, p.tree.file()
	}
	return d.regXML, p.tree.doc.Place(d.regXML)
}

// Clone returns a copy that later edits of p do not change. It is cheap: the two share
// their data.
func (p *Playlist) Clone() *Playlist {
	clone := *p
	return &clone
}

// seconds returns the length of the composition.
func (p *Playlist) seconds() *big.Rat {
	if len(p.Segments) == 0 {
		return new(big.Rat)
	}
	return p.Segments[len(p.Segments)-1].end()
}

func (s Segment) end() *big.Rat { return new(big.Rat).Add(s.Start, s.Duration) }
