package cpl

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

var (
	// ErrNotCPL is wrapped by the error for XML of another kind.
	ErrNotCPL = errors.New("this is not an IMF Composition Playlist")

	// ErrDCinema is wrapped by the error for a D-Cinema CPL. It wraps ErrNotCPL.
	ErrDCinema = fmt.Errorf("%w but a D-Cinema one", ErrNotCPL)
)

// A tree ties a Playlist to the elements of its file. Nothing changes it once it is read.
type tree struct {
	doc  *xmldoc.Document
	root xmldoc.Children

	trackIndex map[imf.ID]int // in Playlist.Tracks
	segments   []segment      // as Playlist.Segments
	sequences  [][]*sequence  // of each track, as Playlist.Tracks

	descriptors    []*descriptor
	descriptorByID map[imf.ID]*descriptor

	sets       []*parameterSet
	setByTrack map[imf.ID][]*parameterSet
}

func (t *tree) file() imf.Place { return t.doc.Place(nil) }

// encode returns UTF-8 text as the file would store it.
func (t *tree) encode(text pieces) (pieces, error) {
	enc := t.doc.Encoding
	if enc.Name == "UTF-8" {
		return append(pieces{enc.BOM}, text...), nil
	}
	data, err := enc.Encode(text.join())
	return pieces{data}, err
}

// encodesExactly reports whether encoding the text gives the file's bytes back.
func (t *tree) encodesExactly() bool {
	if t.doc.Encoding.Name == "UTF-8" {
		return true
	}
	data, err := t.doc.Encoding.Encode(t.doc.Text)
	return err == nil && bytes.Equal(data, t.doc.Data)
}

// Detect reports whether src begins like a Composition Playlist, of IMF or of
// D-Cinema.
func Detect(src imf.Source) bool {
	_, head, _ := text.Sniff(src)
	name, ok := xmlscan.Root(head)
	return ok && name.Local == "CompositionPlaylist"
}

// Read reads a CPL of the 2013 or the 2016 namespace. It returns an error for a fault
// that makes the timeline uncertain, such as a duration that is not a number. It reports
// other faults of form to env, each kind once.
func Read(src imf.Source, env imf.Env) (*Playlist, error) {
	var found findingList
	env = found.tee(env)
	doc, err := xmldoc.ParsePruned(src, pruning, env)
	if err != nil {
		return nil, err
	}
	var faults rule.Tally
	p, err := build(doc, faults.Count)
	if err != nil {
		return nil, err
	}
	faults.Report(env)
	p.findings = found
	return p, nil
}

// Findings returns what [Read] reports of the CPL that p came from: the faults that it forgives.
func (p *Playlist) Findings() []imf.Finding { return slices.Clone(p.findings) }

type findingList []imf.Finding

// tee returns an Env that adds each finding to the list, and also reports it to env.
func (list *findingList) tee(env imf.Env) imf.Env {
	both := env
	both.OnFinding = func(f imf.Finding) {
		*list = append(*list, f)
		env.Report(f)
	}
	return both
}

// pruning leaves the content of Sequences out of the tree, since that is most of a large
// CPL. A reader unfolds them one at a time.
var pruning = xmldoc.Pruning{Strip: isSegmentList, Fold: isSequence}

// build reads a document that was parsed with pruning.
func build(doc *xmldoc.Document, report func(imf.Finding)) (*Playlist, error) {
	if err := checkRoot(doc); err != nil {
		return nil, err
	}
	r := newReader(doc, report)
	r.readAll()
	return r.p, cmp.Or(r.limit, r.refusal)
}

// isSequence reports whether el is a Sequence that can be folded. A MarkerSequence cannot:
// it is read first even if it is out of order, and an Unfolder only moves forwards.
func isSequence(el *etree.Element) bool {
	list := el.Parent()
	if list == nil || list.Tag != "SequenceList" || el.Tag == "MarkerSequence" {
		return false
	}
	segment := list.Parent()
	return segment != nil && segment.Tag == "Segment" && isSegmentList(segment.Parent())
}

func isSegmentList(el *etree.Element) bool {
	return el != nil && el.Tag == "SegmentList" && el.Parent() != nil && el.Parent().Parent() == nil
}

func checkRoot(doc *xmldoc.Document) error {
	at := doc.Place(doc.Root)
	namespace := doc.Root.NamespaceURI()
	switch {
	case doc.Root.Tag != "CompositionPlaylist":
		return at.Failf("%w: its root element is %.60s", ErrNotCPL, doc.Root.Tag).
			Advise("name the package's folder or its CPL")
	case strings.Contains(namespace, "/429-7/") || strings.Contains(namespace, "PROTO-ASDCP-CPL"):
		return at.Failf("%w, which cannot hold Timed Events", ErrDCinema).Advise("use the IMF package of this title")
	case namespace != namespace2013 && namespace != namespace2016:
		return at.Failf("%w: its namespace is %.100q", ErrNotCPL, namespace).Advise("export it in %s", namespace2016)
	}
	return nil
}

// A reader makes a Playlist of a document. It goes on past every fault, so that
// one pass serves both Read and Check.
type reader struct {
	*tree
	p      *Playlist
	report func(imf.Finding)

	unfolder *xmldoc.Unfolder

	// faultless has the folded Sequences that the checks of form can pass over. It is
	// nil unless the CPL is being checked.
	faultless map[*etree.Element]bool

	own, plugin dialect // ST 2067-3, and the ParameterSets of ST 2067-206

	durations map[playLength]*big.Rat // shared by the Resources that are equally long

	refusal              error // the first fault that makes the timeline uncertain
	limit                error // the first thing that is legal but too large
	refusals             int   // how many there are of both
	hasTracklessSequence bool  // some Sequence has no TrackId that can be read
}

func newReader(doc *xmldoc.Document, report func(imf.Finding)) *reader {
	t := &tree{
		doc:            doc,
		trackIndex:     map[imf.ID]int{},
		descriptorByID: map[imf.ID]*descriptor{},
		setByTrack:     map[imf.ID][]*parameterSet{},
	}
	namespace := doc.Root.NamespaceURI()
	p := &Playlist{Namespace: namespace, Segments: []Segment{}, Tracks: []Track{}, tree: t}
	r := &reader{tree: t, p: p, report: report}
	r.unfolder = xmldoc.NewUnfolder(doc)
	r.durations = map[playLength]*big.Rat{}
	isOwn := func(el *etree.Element) bool {
		if el.Tag == "Signature" && el.Parent() == doc.Root {
			return el.NamespaceURI() == namespaceSignature
		}
		return el.NamespaceURI() == namespace
	}
	isPlugin := func(el *etree.Element) bool { return isTimedEventsNamespace(el.NamespaceURI()) }
	r.own = r.newDialect(rule.CPLElementMissing, rule.CPLElementUnexpected, rule.CPLValue, isOwn)
	r.plugin = r.newDialect(rule.CPLSetForm, rule.CPLSetForm, rule.CPLSetForm, isPlugin)
	return r
}

func (r *reader) isChecking() bool { return r.faultless != nil }

func (r *reader) readAll() {
	r.readHeader()
	r.readDescriptors()
	r.readSegments()
	r.completeTracks()
	r.readSets()
}

// note reports a fault that reading can pass over.
func (r *reader) note(ru *rule.Rule, el *etree.Element, format string, args ...any) {
	r.noteAt(ru, r.doc.Place(el), format, args...)
}

func (r *reader) noteAt(ru *rule.Rule, at imf.Place, format string, args ...any) {
	r.report(ru.At(at, format, args...))
}

// fail reports a fault that makes the timeline uncertain, so that Read refuses the CPL.
func (r *reader) fail(ru *rule.Rule, el *etree.Element, format string, args ...any) {
	f := ru.At(r.doc.Place(el), format, args...)
	r.report(f)
	r.stop(rule.Refusal(f))
}

// refuse is like fail, for a fault that has been reported already.
func (r *reader) refuse(el *etree.Element, why string) {
	if el != nil {
		r.stop(r.doc.Place(el).Failf("%.60s cannot be read: %s", el.Tag, why).
			Advise("correct the CPL, or export it again"))
	}
}

func (r *reader) stop(err error) {
	r.refusals++
	r.refusal = cmp.Or(r.refusal, err)
}

// failLimit records something that may be legal but is too large to work with.
func (r *reader) failLimit(el *etree.Element, advice, format string, args ...any) {
	r.refusals++
	if r.limit == nil {
		r.limit = r.doc.Place(el).Failf(format, args...).Advise("%s", advice)
	}
}
