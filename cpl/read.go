package cpl

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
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

// A tree ties a Playlist to its file. Nothing changes it once it is read.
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

// Read reads a CPL of the 2013 or the 2016 namespace. It refuses one whose
// timeline is in doubt, and reports other faults of form, each kind once.
func Read(src imf.Source, env imf.Env) (*Playlist, error) {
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
	return p, nil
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

// isSequence reports whether el stands where a Sequence does. The MarkerSequence is
// not taken for one, since it is read first wherever it stands.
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
	at, namespace := doc.Place(doc.Root), doc.Root.NamespaceURI()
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

	refusal  error // the first fault that leaves the timeline in doubt
	refusals int
	limit    error // the first thing that is legal but too large
	stray    bool  // some Sequence has no TrackId that can be read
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
	isPlugin := func(el *etree.Element) bool { return inFamily(el.NamespaceURI()) }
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

// fail reports a fault that leaves the timeline in doubt.
func (r *reader) fail(ru *rule.Rule, el *etree.Element, format string, args ...any) {
	f := ru.At(r.doc.Place(el), format, args...)
	r.report(f)
	r.stop(rule.Refusal(f))
}

// refuse is fail for a fault that has been reported.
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

// exceed is for what may be legal but is too large to work with.
func (r *reader) exceed(el *etree.Element, advice, format string, args ...any) {
	r.refusals++
	if r.limit == nil {
		r.limit = r.doc.Place(el).Failf(format, args...).Advise("%s", advice)
	}
}

func (r *reader) readHeader() {
	p := r.p
	c := r.own.Match(r.doc.Root, formPlaylist)
	r.root = c
	p.ID = r.soleID(c, "Id")
	p.Title = xmldoc.Value(c.Get("ContentTitle"))
	p.Issuer = xmldoc.Value(c.Get("Issuer"))
	p.Creator = xmldoc.Value(c.Get("Creator"))
	p.Signed = c.Get("Signature") != nil
	p.EditRate = r.rate(r.sole(c, "EditRate"), imf.Rate{})
	if el := c.Get("IssueDate"); el != nil {
		p.IssueDate = xmldoc.Value(el)
		if !xmldoc.IsDateTime(p.IssueDate) {
			r.note(rule.CPLValue, el, "IssueDate is %.60q, which is not a date and time like 2026-01-31T12:00:00Z",
				p.IssueDate)
		}
	}
	if el := c.Get("CompositionTimecode"); el != nil {
		r.readTimecode(r.own.Match(el, formTimecode))
	}
}

// soleID reads an id that others refer to.
func (r *reader) soleID(c xmldoc.Children, name string) imf.ID {
	el := r.sole(c, name)
	id, ok := r.id(el, &r.own)
	if !ok {
		r.refuse(el, fmt.Sprintf("%.60q is not a UUID", xmldoc.Value(el)))
	}
	return id
}

func (r *reader) readTimecode(c xmldoc.Children) {
	drop := c.Get("TimecodeDropFrame")
	rate := c.Get("TimecodeRate")
	start := c.Get("TimecodeStartAddress")
	if drop == nil || rate == nil || start == nil {
		return
	}
	isDrop, dropErr := strconv.ParseBool(xmldoc.Value(drop))
	base, baseErr := strconv.ParseInt(xmldoc.Value(rate), 10, 64)
	if dropErr != nil || baseErr != nil {
		r.note(rule.CPLTimecode, c.Parent,
			"TimecodeDropFrame %.20q and TimecodeRate %.20q are not a boolean and a number",
			xmldoc.Value(drop), xmldoc.Value(rate))
		return
	}
	label := strings.Map(func(c rune) rune {
		if strings.ContainsRune("/;,.+-", c) { // the schema takes any of these
			return ':'
		}
		return c
	}, xmldoc.Value(start))
	tc, err := timecode.ParseAs(label, base, isDrop)
	if err != nil {
		r.note(rule.CPLTimecode, start, "%v", err)
		return
	}
	r.p.start = tc
	r.p.StartTimecode = tc.String()
	if own := timecode.BaseOf(r.p.EditRate); own%base != 0 {
		r.note(rule.CPLTimecodeRate, rate, "TimecodeRate %d does not count the frames of EditRate %s",
			base, r.p.EditRate)
		// A label must name one frame, so the frames' own base is taken.
		h, m, s, f := tc.Clock()
		if counted, err := timecode.New(h, m, s, f*own/base, own, isDrop && own%30 == 0); err == nil {
			r.p.start = counted
		}
	}
}
