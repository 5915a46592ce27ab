package imp

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/interval"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A ConformReport tells what a new cut made of the events of one [Carrier]. An
// event can be both shortened and repeated.
type ConformReport struct {
	Track   imf.ID      `json:"track"` // its Carrier.ID in the new cut
	Carrier CarrierKind `json:"carrier"`
	Name    string      `json:"name"`

	// Read is false if the events could not be read, since a track file is
	// absent or of another scheme. The three lists of events are then empty.
	Read   bool `json:"read"`
	Events int  `json:"events"` // how many the old cut played

	EditRate  imf.Rate       `json:"editRate"`  // of the counts in the three lists
	CutOut    []ChangedEvent `json:"cutOut"`    // none of it plays
	Shortened []ChangedEvent `json:"shortened"` // some of it does not play
	Repeated  []ChangedEvent `json:"repeated"`  // some of it plays more than once

	// Empty lists the new picture that got no events, where a track plays an empty file.
	Empty []Stretch `json:"empty"`
}

// A ChangedEvent is an event of the old cut, as [Package.Events] gives it there.
type ChangedEvent struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Timecode string `json:"timecode"` // of its start
	Start    int64  `json:"start"`
	End      int64  `json:"end"`
	Kept     int64  `json:"kept"` // how much of it the new cut has
}

// A Stretch is a range of the new cut, in its edit units.
type Stretch struct {
	Start         int64  `json:"start"`
	End           int64  `json:"end"` // the first frame after it
	StartTimecode string `json:"startTimecode"`
	EndTimecode   string `json:"endTimecode"`
}

func (k *conformer) newReport(c carrier) ConformReport {
	return ConformReport{
		Track: c.ID, Carrier: c.Kind, Name: c.Name, EditRate: k.old.EditRate,
		CutOut: []ChangedEvent{}, Shortened: []ChangedEvent{}, Repeated: []ChangedEvent{},
	}
}

// trackReport tells what became of the Timed Events track c, which is now recut.
func (k *conformer) trackReport(c carrier, recut *cpl.Track) (ConformReport, error) {
	r := k.newReport(c)
	absent := absentFiles(c.track, k.from, k.p)
	var err error
	switch {
	case len(absent) > 0:
		k.env.Report(rule.ConformUnreported.At(c.place(), "track %s was re-cut, but no package given holds %s",
			c.ID.Bare(), strings.Join(absent, ", ")))
	case c.isOfOtherScheme():
		f := rule.ConformUnreported.At(c.place(),
			"track %s was re-cut, but is not of the Simple Scheme, so its events are not listed", c.ID.Bare())
		f.Advice = ""
		k.env.Report(f)
	default:
		err = k.reportTrackEvents(&r, c.track)
	}
	r.Empty = k.emptyStretches(recut)
	return r, err
}

func (k *conformer) reportTrackEvents(r *ConformReport, t *cpl.Track) error {
	// Notes on how the old cut plays would only distract from the new one.
	quiet := imf.Env{IDs: func() imf.ID { return imf.ID{} }}
	doc, err := flatten.Track(k.ctx, k.old, t, flatten.Options{Scan: k.scan, ReuseFields: true}, quiet)
	if err != nil {
		return err
	}
	return k.reportEvents(r, doc, t.Place)
}

// reportEvents fills in what became of each event of doc, which is as the old cut plays it.
func (k *conformer) reportEvents(r *ConformReport, doc *simplescheme.Document, at imf.Place) error {
	coverage, err := k.coverage(r, doc.EditRate)
	if err != nil {
		return at.Failf("%w", err).Advise("check the rates and durations")
	}
	for e, err := range doc.Events {
		if err != nil {
			return err
		}
		start, _ := e.Start.Int64() // both are set, and within the composition
		end, _ := e.End.Int64()
		start, _, _ = doc.EditRate.Floor(start, r.EditRate)
		end, _, _ = doc.EditRate.Floor(end, r.EditRate)
		whole := interval.Range{Start: start, End: max(end, start+1)}
		kept, repeated := coverage.Of(whole)
		changed := func() ChangedEvent {
			return ChangedEvent{
				ID: e.ID, Name: e.Summary(), Timecode: timecodeOf(k.old, start, r.EditRate),
				Start: start, End: end, Kept: min(kept, end-start),
			}
		}
		if kept == 0 {
			r.CutOut = append(r.CutOut, changed())
		} else if kept < whole.End-whole.Start {
			r.Shortened = append(r.Shortened, changed())
		}
		if repeated > 0 {
			r.Repeated = append(r.Repeated, changed())
		}
		r.Events++
	}
	r.Read = true
	return nil
}

// scan is scanDocument, but also learns which files are empty.
func (k *conformer) scan(id imf.ID, each func(simplescheme.Event)) (*simplescheme.Document, error) {
	empty := true
	note := func(e simplescheme.Event) {
		empty = false
		each(e)
	}
	doc, err := holderOf(id, k.from, k.p).scanDocument(k.ctx, id, note, k.env)
	k.emptyFiles[id] = empty
	return doc, err
}

// coverage returns which parts of the old cut the new one plays. It counts at a rate
// that holds both events and frames, and gives the report that rate.
func (k *conformer) coverage(r *ConformReport, events imf.Rate) (*interval.Coverage, error) {
	common, ok := timebase.Refine(events, k.old.EditRate.Seconds(1))
	if !ok {
		return nil, imf.Failf("no edit rate holds both the events and the frames: %w", imf.ErrOverflow)
	}
	r.EditRate = timebase.Reduce(common)
	perFrame, _, frameErr := k.old.EditRate.Floor(1, r.EditRate)
	_, _, lengthErr := k.old.EditRate.Floor(k.old.Duration, r.EditRate)
	if err := cmp.Or(frameErr, lengthErr); err != nil {
		return nil, err
	}
	used := make([]interval.Range, len(k.aligned.Matches))
	for i, m := range k.aligned.Matches {
		used[i] = interval.Range{Start: m.OldStart * perFrame, End: (m.OldStart + m.Duration) * perFrame}
	}
	return interval.NewCoverage(used), nil
}

func (k *conformer) emptyStretches(t *cpl.Track) []Stretch {
	rate := k.cut.EditRate
	stretches := []Stretch{}
	for _, r := range t.Resources {
		if !k.emptyFiles[r.TrackFileID] {
			continue
		}
		start, _, _ := rate.Count(r.Start) // within the composition, so it fits
		end, _, _ := rate.Count(new(big.Rat).Add(r.Start, r.Duration))
		last := len(stretches) - 1
		if last >= 0 && stretches[last].End == start {
			stretches[last] = k.stretch(stretches[last].Start, end)
		} else {
			stretches = append(stretches, k.stretch(start, end))
		}
	}
	return stretches
}

// newPicture returns the stretches of the new cut that take no events from the old.
func (k *conformer) newPicture() []Stretch {
	stretches := []Stretch{}
	var start int64
	for _, m := range k.aligned.Matches {
		if m.Start > start {
			stretches = append(stretches, k.stretch(start, m.Start))
		}
		start = m.Start + m.Duration
	}
	if start < k.cut.Duration {
		stretches = append(stretches, k.stretch(start, k.cut.Duration))
	}
	return stretches
}

func (k *conformer) stretchesOf(matches []cpl.Match) []Stretch {
	stretches := make([]Stretch, len(matches))
	for i, m := range matches {
		stretches[i] = k.stretch(m.Start, m.Start+m.Duration)
	}
	return stretches
}

func (k *conformer) stretch(start, end int64) Stretch {
	return Stretch{
		Start:         start,
		End:           end,
		StartTimecode: timecodeOf(k.cut, start, k.cut.EditRate),
		EndTimecode:   timecodeOf(k.cut, end, k.cut.EditRate),
	}
}

// timecodeOf returns the timecode of a count, or "" if it has none.
func timecodeOf(p *cpl.Playlist, count int64, rate imf.Rate) string {
	tc, _, err := p.Timeline().Label(count, rate)
	if err != nil {
		return ""
	}
	return tc.String()
}
