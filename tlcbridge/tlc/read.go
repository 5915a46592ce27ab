package tlc

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
)

// A Form is a representation of DMS-TLC.
type Form string

// Every form can be read and written.
const (
	XML    Form = "tlc-xml"    // the DMS XML of clause 8
	JSON   Form = "tlc-json"   // the JSON of 8.4
	RegXML Form = "tlc-regxml" // ST 2001-1
	KLV    Form = "tlc-klv"    // a primer pack and sets, with no file around them
	MXF    Form = "tlc-mxf"    // header metadata
)

// ErrNoTracks is wrapped by the error for a file without the tracks asked for.
var ErrNoTracks = errors.New("no labels")

// Options says what to read.
type Options struct {
	// Package chooses among the packages of a file: "material", "source", "all",
	// a package's number from 1, its name, or its UMID. The default is the first
	// material package if it has labels, else the source packages that it plays,
	// else the first that has any.
	Package string
}

// Detect recognises the text forms and a bare KLV stream. Whether an MXF file
// holds labels is for [Read] to say.
func Detect(src imf.Source) (Form, bool) {
	if mxf.DetectMetadata(src) {
		return KLV, true
	}
	_, head, err := text.Sniff(src)
	if err != nil {
		return "", false
	}
	if root, ok := xmlscan.Root(head); ok {
		return detectXML(root, head)
	}
	head = bytes.TrimSpace(head)
	if bytes.HasPrefix(head, []byte("{")) && topLevelMember(head, "TLCTrack", "DescriptiveSchemes") {
		return JSON, true
	}
	return "", false
}

// detectXML tells the two XML forms by the root element and the start of the text.
func detectXML(root xmlscan.Name, head []byte) (Form, bool) {
	class := mxf.LookupClass(root.Local)
	if class != nil && root.Space == class.Namespace {
		mayHoldTracks := []string{"Root", "Preface", "ContentStorage", "Package", "Track"}
		return RegXML, slices.ContainsFunc(mayHoldTracks, class.Is)
	}
	isDMS := root.Local == "DMS" && (root.Space == dmsNamespace || bytes.Contains(head, []byte("TLC")))
	if isDMS || root.Local == "TLCTrack" {
		return XML, true
	}
	return "", false
}

// Read returns the TLC tracks of src. Of an MXF file it reads the header
// metadata only. The labels of a source package are placed where the material
// package plays them. Derived components are replaced by their segments: those of
// the copy if there is one, else those referred to, if they are in the file.
// Each kind of fault that does not stop it is reported once.
func Read(src imf.Source, form Form, opt Options, env imf.Env) ([]*Track, error) {
	return newReader(env).read(src, form, opt, labelTracks)
}

// ReadTimecode returns the timecode tracks of an MXF file, or of its header
// metadata as KLV or RegXML, as TLC tracks of the Basic Timecode profile. If
// the material starts inside a tape, only the stretch that it plays is returned,
// unless opt chooses the package.
func ReadTimecode(src imf.Source, opt Options, env imf.Env) ([]*Track, error) {
	form, ok := Detect(src)
	if !ok {
		form = MXF
	}
	return newReader(env).read(src, form, opt, timecodeTracks)
}

// HasTracks reports whether header metadata holds a TLC track.
func HasTracks(m *mxf.Metadata) bool { return slices.ContainsFunc(choice.Tracks(m), choice.IsTLCTrack) }

// FromMetadata returns the TLC tracks of header metadata as [Read] does, or if it
// has none its timecode tracks as [ReadTimecode] does. It does not change m.
func FromMetadata(m *mxf.Metadata, opt Options, env imf.Env) ([]*Track, error) {
	r := newReader(env)
	root, err := r.treeOfSets(m)
	if err != nil {
		return nil, err
	}
	r.findPackages(root)
	kind := labelTracks
	if len(r.packagesWith(labelTracks)) == 0 {
		kind = timecodeTracks
	}
	return r.tracksIn(root, choice.File(m), opt, kind)
}

// A reader holds the state of one call.
type reader struct {
	env      imf.Env
	checking bool // faults in a part become findings, and the rest is still read
	tally    rule.Tally

	packages     []*mxfPackage
	byID         map[mxf.UMID]*mxfPackage
	rates        map[int64]imf.Rate         // see pictureRates
	names        map[string]string          // see intern
	cachedTracks map[*Property]*cachedTrack // by the tree of the track
	arena        *arena                     // set while a segment is read from MXF sets

	// What counts against limits.
	depth       int // of references being followed
	derivedWork int // segments looked at through references
	cutWork     int // plays and segments looked at in following cuts

	packageSets map[*Property]*mxf.Set // the set that each tree of a package was made from
	kxs         []Property             // the file's extension schemes

	definitionsIn *mxf.Metadata // set while the extension schemes of that metadata are read
}

func newReader(env imf.Env) *reader {
	return &reader{
		env:          env,
		byID:         map[mxf.UMID]*mxfPackage{},
		names:        map[string]string{},
		cachedTracks: map[*Property]*cachedTrack{},
		packageSets:  map[*Property]*mxf.Set{},
	}
}

// A trackKind is what a call looks for.
type trackKind struct {
	name string
	is   func(track *Property) bool
}

var (
	labelTracks    = trackKind{"TLC", isLabelTrack}
	timecodeTracks = trackKind{"timecode", isTimecodeTrack}
)

func (r *reader) read(src imf.Source, form Form, opt Options, kind trackKind) ([]*Track, error) {
	root, err := r.parse(src, form)
	if err != nil {
		return nil, err
	}
	r.findPackages(root)
	return r.tracksIn(root, imf.Place{File: src.Name}, opt, kind)
}

// tracksIn returns the tracks of the chosen packages, and reports what was noted on the way.
func (r *reader) tracksIn(root *Property, file imf.Place, opt Options, kind trackKind) ([]*Track, error) {
	chosen, err := r.choose(file, opt.Package, kind)
	if err != nil {
		return nil, err
	}
	var tracks []*Track
	for _, p := range chosen {
		more, err := r.tracksOf(p, kind, opt.Package != "")
		if err != nil {
			return nil, err
		}
		tracks = append(tracks, more...)
	}
	if len(tracks) > 0 && len(r.kxs) > 0 {
		tracks[0].Extra = append(slices.Clip(tracks[0].Extra), Property{Name: kxsName, Members: r.kxs})
	}
	if kind.name == labelTracks.name {
		err = r.addProfiles(root, tracks)
	}
	if !r.checking { // a check reports every fault itself
		for _, t := range tracks {
			checkSequence(t, imf.Env{OnFinding: r.tally.Count})
		}
	}
	r.tally.Report(r.env)
	return tracks, err
}

func (r *reader) parse(src imf.Source, form Form) (*Property, error) {
	switch form {
	case XML:
		return r.parseXML(src)
	case JSON:
		return r.parseJSON(src)
	case RegXML:
		root, err := mxf.ReadRegXML(src, r.env)
		if err != nil {
			return nil, err
		}
		return r.treeOfSets(&mxf.Metadata{Preface: root.Child("RootPreface"), Roots: []*mxf.Set{root}})
	case KLV:
		m, err := mxf.ReadMetadata(src, r.env)
		if err != nil {
			return nil, err
		}
		return r.treeOfSets(m)
	case MXF:
		env := r.env
		if r.checking { // the structure of a file is for mxf.Check
			env.OnFinding = nil
		}
		m, err := mxf.NewReader(src, env)
		if err != nil {
			return nil, err
		}
		return r.treeOfSets(m.Metadata)
	}
	return nil, errForm(form)
}

func errForm(form Form) error { return fmt.Errorf("tlc: there is no form %q", string(form)) }

// reportOrFail returns err, unless a check can make a finding of it and go on.
func (r *reader) reportOrFail(kind *rule.Rule, err error) error {
	if err == nil || !r.checking || imf.Explain(err).Place == (imf.Place{}) {
		return err
	}
	r.env.Report(kind.For(err))
	return nil
}

// keyOf returns the key that the namespace of a Property holds, if it is a URN of one.
func keyOf(namespace string) (mxf.UL, bool) {
	if namespace == "" {
		return mxf.UL{}, false
	}
	return parseAUID(namespace)
}
