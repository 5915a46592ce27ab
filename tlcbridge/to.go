package tlcbridge

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// ToTLC is the reverse of [FromTLC]. The events may have been moved, cut with
// [Cut] or given another rate: each label keeps its time, on a track with a
// finer rate if need be. TLX events give the items that TLC shares with them.
// Events of other schemes are left out, with a note.
func ToTLC(doc *simplescheme.Document, env imf.Env) ([]*tlc.Track, error) {
	r := restorer{
		doc:         doc,
		objects:     map[string]simplescheme.Fields{},
		byID:        map[string]*draft{},
		derivations: map[string]*tlc.Derivation{},
		lost:        tlxLosses{},
	}
	if err := checkDocumentRate(doc); err != nil {
		return nil, err
	}
	for _, o := range doc.Objects {
		if err := r.addObject(o); err != nil {
			return nil, err
		}
	}
	for e, err := range doc.All() {
		if err != nil {
			return nil, err
		}
		if err := r.add(e); err != nil {
			return nil, err
		}
	}
	if len(r.drafts) == 0 {
		return nil, imf.Failf("%w: no event is of the scheme %s", tlc.ErrNoTracks, TLCURI).
			Advise("write these events in another format")
	}
	var tracks []*tlc.Track
	for _, d := range r.drafts {
		lanes, err := d.finish(env)
		if err != nil {
			return nil, err
		}
		tracks = append(tracks, lanes...)
	}
	r.report(env)
	return tracks, nil
}

// A restorer turns events back into TLC tracks.
type restorer struct {
	doc         *simplescheme.Document
	objects     map[string]simplescheme.Fields
	drafts      []*draft
	byID        map[string]*draft
	derivations map[string]*tlc.Derivation

	splitWork int // counts against maxSplits

	// What is to be reported.
	foreign int // events that hold no label
	splits  int // segments that were added
	opaque  int // cut events with an item that cannot be advanced
	late    int // cut events with an item that lost a part of a step
	lost    tlxLosses
}

func (r *restorer) report(env imf.Env) {
	r.lost.report("TLC", env)
	for _, note := range []struct {
		count int
		rule  *rule.Rule
		text  string
	}{
		{r.foreign, rule.TLCDropped, "events that hold no TLC label are left out"},
		{r.splits, rule.TLCSplit, "segments are added where an event starts inside a step of its label"},
		{r.opaque, rule.TLCNotAdvanced, "cut events keep the first value of a dynamic item of unknown class"},
		{r.late, rule.TLCRounded,
			"cut events have an item that runs late by part of a step, which is under a microsecond"},
	} {
		if note.count > 0 {
			env.Report(note.rule.At(imf.Place{}, "%s: %d", note.text, note.count))
		}
	}
}

// addObject keeps the fields of an object. A track is begun at once, so that one
// without events is kept too.
func (r *restorer) addObject(o simplescheme.Object) error {
	fields := tlcFields(o.Fields)
	r.objects[o.ID] = fields
	if fields.Get(kindField).Value != trackField {
		return nil
	}
	_, err := r.draft(o.ID)
	return err
}

// object decodes the object that a field refers to.
func (r *restorer) object(id string, into tlc.Object) error {
	fields, ok := r.objects[id]
	if !ok {
		return imf.Failf("there is no object %.60q", id).Advise("add it, or remove the reference")
	}
	if err := tlc.UnmarshalFields(fields, into); err != nil {
		return fmt.Errorf("object %.60q: %w", id, err)
	}
	return nil
}

// draft returns the track of an id. Events that name none share a plain track.
func (r *restorer) draft(id string) (*draft, error) {
	if d := r.byID[id]; d != nil {
		return d, nil
	}
	d := &draft{track: tlc.Track{EditRate: r.doc.EditRate}}
	if id != "" {
		if err := r.object(id, &d.track); err != nil {
			return nil, err
		}
		d.end, _ = strconv.ParseInt(r.objects[id].Get(endField).Value, 10, 64)
	}
	d.perSecond = new(big.Rat).Inv(d.track.EditRate.Seconds(1))
	d.perCount = new(big.Rat).Mul(d.perSecond, r.doc.EditRate.Seconds(1))
	r.byID[id] = d
	r.drafts = append(r.drafts, d)
	return d, nil
}

// derivation returns the derivation of an id, which all its segments share.
func (r *restorer) derivation(id string) (*tlc.Derivation, error) {
	if d := r.derivations[id]; d != nil {
		return d, nil
	}
	d := new(tlc.Derivation)
	r.derivations[id] = d
	return d, r.object(id, d)
}

func (r *restorer) add(e simplescheme.Event) error {
	if isTLX(e) {
		return r.addTLX(e)
	}
	l, err := parseEvent(e)
	if err != nil {
		return err
	}
	if l == nil {
		r.foreign++
		return nil
	}
	if err := r.place(e, l); err != nil {
		return eventError(e, err)
	}
	return nil
}

// place adds an event to the draft of its track.
func (r *restorer) place(e simplescheme.Event, l *tlcEvent) error {
	d, err := r.draft(l.fields.Get(trackField).Value)
	if err != nil {
		return err
	}
	for _, ref := range l.fields.Get(derivedField).Fields {
		derivation, err := r.derivation(ref.Value)
		if err != nil {
			return err
		}
		l.segment.Derived = append(l.segment.Derived, derivation)
	}
	endsBeforeStart := e.End.IsSet() && e.End.Compare(e.Start) < 0
	if !e.Start.IsSet() || endsBeforeStart {
		return imf.Failf("a label needs a startCount, and no endCount before that").Advise("correct the counts")
	}
	p := piece{
		segment: l.segment,
		start:   d.position(e.Start, l.startShift),
		runsOn:  l.fields.Get(runsOnField).Value,
	}
	if e.End.IsSet() {
		p.end = d.position(e.End, l.endShift)
	} else {
		p.runsOn = absentDuration
	}
	// In TLC no length means "runs on", so an instant gets one count.
	if p.runsOn == "" && compare(p.end, p.start) <= 0 {
		p.end = sum(p.start, d.perCount)
	}
	if l.phase.Sign() != 0 {
		return r.split(d, p, l.phase)
	}
	d.pieces = append(d.pieces, p)
	return nil
}
