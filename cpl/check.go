package cpl

import (
	"math/big"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// Check reports every fault that a CPL can show without its track files, even in
// one that [Read] refuses. Constraints on picture and sound are not checked. It
// returns an error only if src cannot be read or is past a limit.
func Check(src imf.Source, env imf.Env) error {
	_, err := CheckAndRead(src, env)
	return err
}

// CheckAndRead is like [Check], and from the same parsing returns what [Read] would,
// or nil if Read would refuse the CPL. [Playlist.Findings] gives what Read would report.
func CheckAndRead(src imf.Source, env imf.Env) (*Playlist, error) {
	var ofReading findingList
	doc, err := xmldoc.ParsePruned(src, pruning, ofReading.tee(env))
	if at, cause, ok := text.Malformed(err); ok {
		env.Report(rule.CPLMalformed.At(at, "%s", cause))
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if err := checkRoot(doc); err != nil {
		env.Report(rule.CPLNotIMF.For(err))
		return nil, nil
	}
	reported := map[findingKey]bool{}
	var forgiven rule.Tally
	r := newReader(doc, func(f imf.Finding) {
		forgiven.Count(f)
		reported[findingKey{f.Code, f.Place}] = true
		env.Report(f)
	})
	r.faultless = map[*etree.Element]bool{}
	r.readAll()
	if r.limit != nil {
		return nil, r.limit
	}
	if err := r.unfoldUnchecked(xmldoc.NewUnfolder(doc), doc.Root); err != nil {
		return nil, err
	}
	var playlist *Playlist
	if r.refusal == nil {
		playlist = r.p
		forgiven.Report(ofReading.tee(imf.Env{}))
		playlist.findings = ofReading
	}
	r.report = env.Report
	r.checkSchema(reported)
	r.checkSignature()
	r.checkIDs()
	r.checkDurations()
	r.checkTracks()
	r.checkPicture()
	r.checkDescriptors()
	r.checkEssence()
	r.checkEvents()
	r.checkMarkers()
	r.checkSets()
	return playlist, nil
}

// unfoldUnchecked gives the Sequences within parent their content for good, unless
// reading found them faultless. So a valid CPL is checked without its whole tree.
func (r *reader) unfoldUnchecked(unfolder *xmldoc.Unfolder, parent *etree.Element) error {
	for el := range parent.ChildElementsSeq() {
		var err error
		isFolded := isSequence(el) && len(el.Child) == 0
		if !isFolded {
			err = r.unfoldUnchecked(unfolder, el)
		} else if !r.faultless[el] {
			err = unfolder.Unfold(el)
			unfolder.Keep()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) checkSignature() {
	signer, signature := r.root.Get("Signer"), r.root.Get("Signature")
	if signer != nil && signature == nil {
		r.note(rule.CPLSignatureHalf, signer, "the CPL has a Signer but no Signature")
	} else if signer == nil && signature != nil {
		r.note(rule.CPLSignatureHalf, signature, "the CPL has a Signature but no Signer")
	}
}

// firstElements remembers where each id was first seen.
type firstElements map[imf.ID]*etree.Element

// earlier returns the element that had an id before el did, or nil. The zero id
// stands for one that could not be read.
func (f firstElements) earlier(id imf.ID, el *etree.Element) *etree.Element {
	first := f[id]
	if first == nil && !id.IsZero() {
		f[id] = el
	}
	return first
}

func (r *reader) checkIDs() {
	type owner struct {
		tag  string
		line int
	}
	owners := map[imf.ID]owner{}
	check := func(id imf.ID, tag string, at imf.Place) {
		first, isTaken := owners[id]
		if isTaken {
			r.noteAt(rule.CPLIDRepeated, at, "%.60s has the Id %s, as has the %.60s on line %d",
				tag, id.Bare(), first.tag, first.line)
		} else if !id.IsZero() {
			owners[id] = owner{tag, at.Line}
		}
	}
	for _, d := range r.descriptors {
		check(d.id, d.el.Tag, r.doc.Place(d.el))
	}
	// Some tools give a descriptor the Id of a Resource, which nothing forbids.
	clear(owners)
	for i, s := range r.segments {
		check(r.p.Segments[i].ID, s.el.Tag, r.doc.Place(s.el))
		for _, q := range s.sequences {
			check(q.id, q.el.Tag, r.doc.Place(q.el))
		}
	}
	for i := range r.p.Tracks {
		for res := range r.p.Tracks[i].withEyes() {
			check(res.ID, res.tag, res.Place)
		}
	}
}

func (r *reader) checkDurations() {
	for i, s := range r.segments {
		if s.main == nil || s.main.isUncertain {
			continue
		}
		length := r.units(s.main.duration)
		for _, q := range s.sequences {
			units := length
			if q.duration != s.main.duration { // often the very same value
				units = r.units(q.duration)
			}
			switch {
			case q.isUncertain:
			case !units.IsInt():
				r.note(rule.CPLSequenceFraction, q.el,
					"in Segment %d, which lasts %s edit units of %s, %.60s lasts %s, not a whole number",
					i+1, length.RatString(), r.p.EditRate, q.element.Name, units.RatString())
			case units.Cmp(length) != 0:
				r.note(rule.CPLSequenceDuration, q.el, "in Segment %d, %.60s lasts %s edit units and %.60s %s",
					i+1, q.element.Name, units.RatString(), s.main.element.Name, length.RatString())
			}
		}
	}
}

// units gives a time in the CPL's edit units.
func (r *reader) units(seconds *big.Rat) *big.Rat {
	return new(big.Rat).Quo(seconds, r.p.EditRate.Seconds(1))
}

func (r *reader) checkTracks() {
	for i := range r.p.Tracks {
		t := &r.p.Tracks[i]
		if !r.hasTracklessSequence { // otherwise that may be the Sequence that seems absent
			r.checkPresence(t, r.sequences[i])
		}
		for _, res := range t.Resources {
			if ratesDiffer(res.EditRate, t.EditRate) && t.Kind != Markers {
				r.noteAt(rule.CPLTrackRates, res.Place,
					"the Resource has the rate %s, and the first of track %s has %s",
					res.EditRate, t.brief(), t.EditRate)
			}
		}
	}
}

// ratesDiffer is false if either rate could not be read, which has been reported.
func ratesDiffer(a, b imf.Rate) bool { return a.Valid() && b.Valid() && !a.Equal(b) }

// checkPresence reports all the Segments that lack a track in one finding, since
// tracks times Segments can be far more than the file holds.
func (r *reader) checkPresence(t *Track, sequences []*sequence) {
	present, firstAbsent := 0, 0
	for i, q := range sequences {
		if i > 0 && q.segment == sequences[i-1].segment {
			r.note(rule.CPLTrackSegments, q.el, "Segment %d has a second Sequence of track %s", q.segment+1, t.brief())
			continue
		}
		present++
		if q.segment == firstAbsent {
			firstAbsent++
		}
	}
	if absent := len(r.segments) - present; absent > 0 {
		r.note(rule.CPLTrackSegments, r.segments[firstAbsent].el,
			"track %s has no Sequence in %d of %d Segments, starting with Segment %d",
			t.brief(), absent, len(r.segments), firstAbsent+1)
	}
}

func (r *reader) checkPicture() {
	pictures := r.p.tracksOf(Image)
	switch {
	case len(pictures) > 1:
		r.report(rule.CPLMainImage.At(pictures[1].Place, "the composition has %d main image tracks: %s",
			len(pictures), listTracks(pictures)))
	case len(pictures) == 0:
		if r.refusals == 0 && len(r.segments) > 0 {
			r.note(rule.CPLMainImage, r.root.Get("SegmentList"), "the composition has no main image track")
		}
	case ratesDiffer(pictures[0].EditRate, r.p.EditRate):
		r.note(rule.CPLEditRate, r.root.Get("EditRate"), "the CPL's EditRate is %s and the main image's is %s",
			r.p.EditRate, pictures[0].EditRate)
	}
}

func (r *reader) checkDescriptors() {
	used := map[imf.ID]bool{}
	for i := range r.p.Tracks {
		t := &r.p.Tracks[i]
		for res := range t.withEyes() {
			id := res.SourceEncoding
			if !used[id] && !id.IsZero() && r.descriptorByID[id] == nil {
				r.noteAt(rule.CPLDescriptorMissing, res.Place,
					"no EssenceDescriptor has the Id %s, which track %s gives as a SourceEncoding",
					id.Bare(), t.brief())
			}
			used[id] = true
		}
	}
	for _, d := range r.descriptors {
		if !used[d.id] && r.refusals == 0 {
			r.note(rule.CPLDescriptorUnused, d.el, "no Resource uses the EssenceDescriptor %s", d.id.Bare())
		}
	}
}
