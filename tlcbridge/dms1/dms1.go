// Package dms1 reads Descriptive Metadata Scheme 1 (SMPTE ST 380) from an MXF
// file. It places frameworks, shots and key points in time, and resolves what
// their sets share and inherit. The sets themselves are those of package mxf,
// with the symbols of the SMPTE registers.
package dms1

import (
	"cmp"
	"errors"
	"math/big"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

// ErrNoTracks is wrapped by the error for a file without DMS-1.
var ErrNoTracks = errors.New("no DMS-1")

// Options says what to read.
type Options struct {
	// Package chooses whose frameworks to read: "material", "source", "all", a
	// package's number from 1, its name, or its UMID. By default they are those
	// of the material package, or else of the packages that it plays.
	Package string
}

// A Kind says what an [Entry] describes.
type Kind string

// The three frameworks (4.1), and the two sets that have times of their own.
const (
	Production Kind = "production"
	Clip       Kind = "clip"
	Scene      Kind = "scene"
	Shot       Kind = "shot"
	KeyPoint   Kind = "keypoint"

	// Framework is one of a class that a later version of DMS-1 adds (5.8).
	Framework Kind = "framework"
)

// An Entry is a set and the time that it describes.
type Entry struct {
	Kind    Kind
	Set     *mxf.Set // the framework, shot or key point
	Owner   *mxf.Set // the framework of a shot, or the shot of a key point
	Segment *mxf.Set // the DM segment that holds the framework
	Track   *mxf.Set // the track that holds the segment

	// Start and End are in seconds from time zero, or nil where there is no
	// bound, as on a static track. They may be shared: do not change them.
	Start, End *big.Rat
}

// A Description is the DMS-1 of a file, on one timeline.
type Description struct {
	// Entries are in the order of the file, each owner before what it owns. A set
	// recurs if what it describes is played more than once.
	Entries []Entry

	// EditRate is that of the first timed track with DMS-1, or else that of the
	// essence. It is zero if the file has neither.
	EditRate imf.Rate

	Place imf.Place // of the package whose timeline this is

	instances map[imf.ID]*mxf.Set // contacts and participants, by instance id
	inherits  map[*mxf.Set]inherited
	shared    map[sharedKey]*mxf.Set
}

// inherited is what a set inherits from the sets that own it.
type inherited struct {
	framework           *mxf.Set
	language, thesaurus string
}

// A sharedKey finds a contact or participant within a framework, or with a nil
// framework anywhere.
type sharedKey struct {
	framework *mxf.Set
	uid       imf.ID
}

// Language returns the language of a set's text: its own, or else that of its
// nearest owner with one (5.6).
func (d *Description) Language(s *mxf.Set) string { return d.inherits[s].language }

// Thesaurus returns the vocabulary of a set's terms, inherited likewise (5.7).
func (d *Description) Thesaurus(s *mxf.Set) string { return d.inherits[s].thesaurus }

// Resolve returns the contact or participant that a global reference in a set
// leads to, or nil. The id is a Contact or Participant UID, or else an instance
// id. Frameworks often carry copies of one contact, so the set's own comes first.
func (d *Description) Resolve(from *mxf.Set, id imf.ID) *mxf.Set {
	inFramework := d.shared[sharedKey{d.inherits[from].framework, id}]
	anywhere := d.shared[sharedKey{nil, id}]
	return cmp.Or(inFramework, anywhere, d.instances[id])
}

// UID returns the id by which a contact or participant is shared, or zero.
func UID(s *mxf.Set) imf.ID {
	contact, _ := s.Get("ContactID").UUID()
	participant, _ := s.Get("ParticipantID").UUID()
	return cmp.Or(contact, participant)
}

// index records what a set and all that it owns inherit. The sets of
// package mxf form trees of bounded depth.
func (d *Description) index(s *mxf.Set, c inherited) {
	if kindOf(s) != "" {
		c = inherited{
			framework: s,
			language:  s.Get("FrameworkExtendedTextLanguageCode").String(),
			thesaurus: s.Get("FrameworkThesaurusName").String(),
		}
	}
	c.language = cmp.Or(s.Get("ExtendedTextLanguageCode").String(), c.language)
	c.thesaurus = cmp.Or(s.Get("ThesaurusName").String(), c.thesaurus)
	if c != (inherited{}) {
		d.inherits[s] = c
	}
	isShared := s.Is("Contact") || s.Is("Participant")
	if id := s.ID(); isShared && !id.IsZero() {
		d.instances[id] = s
	}
	if uid := UID(s); !uid.IsZero() {
		d.share(sharedKey{c.framework, uid}, s)
		d.share(sharedKey{nil, uid}, s)
	}
	for _, v := range s.All() {
		for _, child := range v.Sets() {
			d.index(child, c)
		}
	}
}

// share lets a key find the first set that has it. Of the translations of one
// contact, that in the framework's language is preferred.
func (d *Description) share(key sharedKey, s *mxf.Set) {
	first := d.shared[key]
	language := d.Language(key.framework)
	isPreferred := key.framework != nil && d.Language(s) == language && d.Language(first) != language
	if first == nil || isPreferred {
		d.shared[key] = s
	}
}

// frameworkNode is the part of a class's key that every DMS-1 framework has (Tables 2 and 3).
const frameworkNode = "\x0d\x01\x04\x01\x01\x01"

// kindOf returns the kind of a DMS-1 framework, or "" for any other set.
func kindOf(s *mxf.Set) Kind {
	switch {
	case s == nil:
		return ""
	case s.Is("ProductionFramework"):
		return Production
	case s.Is("ClipFramework"):
		return Clip
	case s.Is("SceneFramework"):
		return Scene
	case s.Is("DMS1Framework"), string(s.Class.Key[8:14]) == frameworkNode:
		return Framework
	}
	return ""
}
