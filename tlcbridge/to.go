package tlcbridge

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// maxSplits bounds the segments that are added to keep cut labels exact. Items
// at 25 and 29.97 in one label need some 2,000 before they step together again.
// Four items count as one more segment.
const maxSplits = 1 << 18

// fineRate is the item rate from which a part of a step is not worth a segment.
const fineRate = 1_000_000

// ToTLC is the reverse of [FromTLC]. The events may have been moved, cut with
// [Cut] or given another rate: each label keeps its time, on a track with a
// finer rate if need be. TLX events give the items that TLC shares with them.
// Events of other schemes are left out, with a note.
func ToTLC(doc *simplescheme.Document, env imf.Env) ([]*tlc.Track, error) {
	r := restorer{doc: doc, objects: map[string]simplescheme.Fields{}, byID: map[string]*draft{}, derivations: map[string]*tlc.Derivation{}, lost: tlxLosses{}}
	if !doc.EditRate.Valid() {
		return nil, imf.Failf("the document's rate is %s", doc.EditRate).Advise("make both terms positive")
	}
	for _, o := range doc.Objects {
		r.objects[o.ID] = ownFields(o.Fields)
		if r.objects[o.ID].Get(kindField).Value == trackField {
			if _, err := r.draft(o.ID); err != nil {
				return nil, err
			}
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
		return nil, imf.Failf("%w: no event is of the scheme %s", tlc.ErrNoTracks, TLCURI).Advise("write these events in another format")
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

type restorer struct {
	doc         *simplescheme.Document
	objects     map[string]simplescheme.Fields
	drafts      []*draft
	byID        map[string]*draft
	derivations map[string]*tlc.Derivation

	foreign, splits, work, opaque, fine int
	lost                                tlxLosses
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
		{r.fine, rule.TLCRounded, "cut events have an item that runs late by part of a step, which is under a microsecond"},
	} {
		if note.count > 0 {
			env.Report(note.rule.At(imf.Place{}, "%s: %d", note.text, note.count))
		}
	}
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
	r.byID[id], r.drafts = d, append(r.drafts, d)
	return d, nil
}

func (r *restorer) add(e simplescheme.Event) error {
	if isTLX(e) {
		return r.addTLX(e)
	}
	l, err := parseEvent(e)
	if err != nil {
		return err
	} else if l == nil {
		r.foreign++
		return nil
	}
	if err := r.place(e, l); err != nil {
		return eventError(e, err)
	}
	return nil
}

func (r *restorer) place(e simplescheme.Event, l *labelled) error {
	d, err := r.draft(l.fields.Get(trackField).Value)
	if err != nil {
		return err
	}
	for _, ref := range l.fields.Get(derivedField).Fields {
		if r.derivations[ref.Value] == nil {
			r.derivations[ref.Value] = new(tlc.Derivation)
			if err := r.object(ref.Value, r.derivations[ref.Value]); err != nil {
				return err
			}
		}
		l.segment.Derived = append(l.segment.Derived, r.derivations[ref.Value])
	}
	if !e.Start.IsSet() || e.End.IsSet() && e.End.Compare(e.Start) < 0 {
		return imf.Failf("a label needs a startCount, and no endCount before that").Advise("correct the counts")
	}
	p := piece{segment: new(l.segment), start: d.position(e.Start, l.startShift), runsOn: l.fields.Get(runsOnField).Value}
	if !e.End.IsSet() {
		p.runsOn = absentDuration
	} else if p.end = d.position(e.End, l.endShift); p.end.Cmp(p.start) <= 0 && p.runsOn == "" {
		// In TLC no length means "runs on", so an instant gets one count.
		p.end = sum(p.start, d.perCount)
	}
	if l.phase.Sign() != 0 {
		return r.split(d, p, l.phase)
	}
	d.pieces = append(d.pieces, p)
	return nil
}

// split adds an event whose items are part of the way through a step. A segment
// starts every step afresh, so a new one begins each time such an item steps,
// until all step together.
func (r *restorer) split(d *draft, p piece, phase *big.Rat) error {
	items := itemsOf(p.segment.Label)
	if slices.ContainsFunc(items, isOpaque) {
		r.opaque++
	}
	isFine := func(item tlc.Item) bool { return tlc.RateOf(item).Compare(imf.Rate{Num: fineRate, Den: 1}) >= 0 }
	if slices.ContainsFunc(items, func(item tlc.Item) bool { return untilStep(item, phase) != nil && isFine(item) }) {
		r.fine++
	}
	label := p.segment.Label
	for now := phase; ; r.splits++ {
		var length *big.Rat
		for _, item := range items {
			if until := untilStep(item, now); until != nil && !isFine(item) && !isOpaque(item) && (length == nil || until.Cmp(length) < 0) {
				length = until
			}
		}
		part := p
		if length != nil {
			part.end, part.runsOn = sum(p.start, new(big.Rat).Mul(length, d.perSecond)), ""
		}
		last := length == nil || p.end != nil && part.end.Cmp(p.end) >= 0
		if last {
			part, length = p, nil
		}
		var err error
		part.segment = new(*p.segment)
		if part.segment.Label, err = label.Between(phase, now, length); err != nil {
			return err
		}
		if d.pieces = append(d.pieces, part); last {
			return nil
		}
		if r.work += 1 + len(items)/4; r.work > maxSplits {
			return imf.Failf("keeping the cut labels exact takes more than the limit of %d added segments", maxSplits).Advise("write the events as xml or json")
		}
		p.start, now = part.end, sum(now, length)
	}
}
