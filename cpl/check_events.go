package cpl

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/trackfile"
)

// checkEvents checks the Timed Events tracks against 9.2.1, 9.2.2 and B.2.
func (r *reader) checkEvents() {
	picture := r.p.pictureRate()
	rates := map[imf.Rate][]imf.ID{}
	for _, t := range r.p.Tracks {
		rates[t.EditRate] = append(rates[t.EditRate], t.ID)
	}
	for i := range r.p.Tracks {
		t := &r.p.Tracks[i]
		sequences := r.sequences[i]
		if t.Kind != Events {
			r.checkNotEvents(t, sequences)
			continue
		}
		r.checkElements(t, sequences)
		r.checkFiles(t)
		for j := range t.Resources {
			r.checkHash(&t.Resources[j])
			if t.Sequence != Custom {
				r.checkSimpleResource(t, &t.Resources[j], picture)
			}
		}
		if t.Sequence == Media {
			r.checkMedia(t, rates)
		}
	}
}

// checkNotEvents finds Timed Events in a track that begins as something else.
func (r *reader) checkNotEvents(t *Track, sequences []*sequence) {
	i := slices.IndexFunc(sequences, func(q *sequence) bool { return q.element.kind() == Events })
	if i >= 0 {
		q := sequences[i]
		r.note(rule.CPLEventsElement, q.el, "this %s has the TrackId of a %.60s", q.element.Name, t.Element.Name)
	} else if t.descriptor() != nil {
		r.note(rule.CPLEventsElement, sequences[0].el, "a %s cannot play a Timed Events track file", t.Element.Name)
	}
}

func (r *reader) checkElements(t *Track, sequences []*sequence) {
	for _, q := range sequences {
		if q.element != t.Element {
			r.note(rule.CPLEventsElement, q.el, "this Sequence is %.200s, and the first of its track is %.200s",
				q.element, t.Element)
		}
	}
	if name := t.Element.Name; name == nameMedia || name == nameGeneric {
		r.checkNamespace(sequences[0].el, namespaceSequence)
	}
}

func (r *reader) checkNamespace(el *etree.Element, want string) {
	if got := el.NamespaceURI(); got != want {
		r.note(rule.CPLEventsNamespace, el, "%s is in the namespace %.100q, not %s", el.Tag, got, want)
	}
}

// checkFiles checks each descriptor that a track uses, once.
func (r *reader) checkFiles(t *Track) {
	first := t.descriptor()
	seen := map[imf.ID]bool{}
	for _, res := range t.Resources {
		d := r.descriptorByID[res.SourceEncoding]
		if d == nil || seen[d.id] {
			continue
		}
		seen[d.id] = true
		if d.events == nil {
			r.noteAt(rule.CPLEventsEssence, res.Place, "the EssenceDescriptor %s, on line %d, holds no %s",
				d.id.Bare(), r.doc.Place(d.el).Line, nameDescriptor)
			continue
		}
		if diff := descriptorDifference(first, d.events); diff != "" {
			r.noteAt(rule.CPLEventsHomogeneous, res.Place, "in track %s, %s", t.ID.Bare(), diff)
		}
		if t.Sequence != Custom {
			r.checkSimpleFile(res.Place, first, d.events)
		}
	}
}

func (r *reader) checkSimpleFile(at imf.Place, first, d *trackfile.Descriptor) {
	if len(d.Schemes) > 0 && !isSimple(d) {
		r.noteAt(rule.CPLEventsScheme, at, "the track file's EventSchemeURIs are %.200q", strings.Join(d.Schemes, " "))
	}
	if !d.EditRate.Valid() {
		return
	}
	if first.EditRate.Valid() && !d.EditRate.Equal(first.EditRate) {
		r.noteAt(rule.CPLEventsRates, at, "the track file has the rate %s, and the first of its track has %s",
			d.EditRate, first.EditRate)
	}
	lasts := d.EditRate.Seconds(d.Duration)
	if d.Duration > 0 && lasts.Cmp(r.p.seconds()) <= 0 {
		r.noteAt(rule.CPLEventsShort, at, "the track file lasts %s and the composition %s",
			formatSeconds(lasts), formatSeconds(r.p.seconds()))
	}
}

func (r *reader) checkHash(res *Resource) {
	if !res.statesHash {
		r.noteAt(rule.CPLEventsHash, res.Place, "the Resource has no Hash")
	} else if res.HashAlgorithm == "" && r.p.Namespace != namespace2013 {
		r.noteAt(rule.CPLEventsHash, res.Place, "the Resource has a Hash but no HashAlgorithm")
	}
}

func (r *reader) checkSimpleResource(t *Track, res *Resource, picture imf.Rate) {
	d := res.Descriptor
	want, whose := picture, "the main image"
	if t.Sequence == Media {
		want, whose = imf.Rate{}, "its track file"
		if d != nil {
			want = d.EditRate
		}
	}
	if ratesDiffer(res.EditRate, want) {
		r.noteAt(rule.CPLEventsResourceRate, res.Place, "the Resource of a %s sequence has the rate %s, and %s has %s",
			t.Sequence, res.EditRate, whose, want)
	}
	if d != nil && d.Duration > 0 && res.IntrinsicDuration > 0 && res.IntrinsicDuration != d.Duration {
		r.noteAt(rule.CPLEventsIntrinsic, res.Place, "IntrinsicDuration is %d and the descriptor's EssenceLength is %d",
			res.IntrinsicDuration, d.Duration)
	}
	if !res.statesSourceDuration {
		r.noteAt(rule.CPLEventsSourceDuration, res.Place, "the Resource has no SourceDuration")
	}
}

// checkMedia checks a Media sequence against B.2. Rates has the ids of the tracks of each rate.
func (r *reader) checkMedia(t *Track, rates map[imf.Rate][]imf.ID) {
	if len(t.Relationships) == 0 {
		r.report(rule.CPLMediaUnrelated.At(t.Place, "no ParameterSet gives track %s a TrackRelationship", t.ID.Bare()))
	}
	rate := t.EditRate
	if d := t.descriptor(); d != nil {
		rate = d.EditRate
	}
	for other, ids := range rates {
		if !rate.Valid() || !other.Valid() {
			return // reading has reported that rate
		}
		isOfAnotherTrack := len(ids) > 1 || ids[0] != t.ID
		if isOfAnotherTrack && rate.MultipleOf(other) {
			return
		}
	}
	r.report(rule.CPLMediaRate.At(t.Place,
		"the events' rate %s is not a multiple of any other track's; the picture has %s", rate, r.p.pictureRate()))
}
