package view

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// maxSourceRuns bounds the source labels of a page. A long film has 5,000 shots.
const maxSourceRuns = 100_000

// sources are the labels of the picture, for assets/sources.js.
type sources struct {
	Rate imf.Rate    `json:"rate"` // of the runs' counts
	Runs []sourceRun `json:"runs"`
}

// A sourceRun is a label in the parts that the page can advance by itself: its
// timecodes, and what does not change.
type sourceRun struct {
	Start     string           `json:"start"`
	End       string           `json:"end"`
	Phase     string           `json:"phase,omitempty"` // as in docs/scheme-tlc.md
	Timecodes []sourceTimecode `json:"timecodes,omitempty"`
	Name      string           `json:"name"`
}

type sourceTimecode struct {
	clock
	Amount int64 `json:"amount,string"` // frames in a step
}

// addSources adds the source labels of the picture files that an open package has.
// Absent files draw no finding, since the picture's lane shows them.
func (pg *page) addSources(p *imp.Package, playlist *cpl.Playlist) {
	i := slices.IndexFunc(playlist.Tracks, func(t cpl.Track) bool { return t.Kind == cpl.Image })
	if i < 0 || !slices.ContainsFunc(playlist.Tracks[i].TrackFiles(), p.Has) {
		return
	}
	picture := &playlist.Tracks[i]
	env := pg.env
	env.OnFinding = func(f imf.Finding) {
		if f.Code != rule.SourcesFileAbsent.Code && f.Code != rule.SourcesUnlabelled.Code {
			pg.env.Report(f)
		}
	}
	doc, err := p.Events(pg.ctx, imp.EventsOptions{Track: picture.ID.String(), Playlist: playlist}, env)
	if err == nil {
		pg.Sources, err = sourcesOf(doc)
	}
	if err != nil {
		e := imf.Explain(err)
		pg.env.Report(rule.ViewSourcesLeft.At(cmp.Or(e.Place, picture.Place), "no source labels are shown: %v", e.Err))
	}
}

// sourcesOf returns nil if there is no label.
func sourcesOf(doc *simplescheme.Document) (*sources, error) {
	var runs []sourceRun
	for e, err := range doc.All() {
		if err != nil {
			return nil, err
		}
		if len(runs) == maxSourceRuns {
			return nil, imf.Failf("a page holds at most %d", maxSourceRuns)
		}
		run, err := runOf(e, doc.EditRate)
		if err != nil {
			return nil, err
		}
		runs = append(runs, run)
	}
	if runs == nil {
		return nil, nil
	}
	return &sources{Rate: doc.EditRate, Runs: runs}, nil
}

func runOf(e simplescheme.Event, rate imf.Rate) (sourceRun, error) {
	fields := e.Fields.In(tlcbridge.TLCURI)
	var segment tlc.Segment
	if err := tlc.UnmarshalFields(fields, &segment); err != nil {
		return sourceRun{}, err
	}
	run := sourceRun{Start: e.Start.String(), End: e.End.String(), Phase: fields.Get("phase").Value}
	start, _ := e.Start.Int64() // both are set, and within the composition
	end, _ := e.End.Int64()
	var fixed tlc.Label
	for _, item := range cmp.Or(segment.Label, &tlc.Label{}).Items {
		if !tlc.RateOf(item).Valid() {
			fixed.Items = append(fixed.Items, item)
			continue
		}
		if t, ok := steadyTimecode(item, rate.Seconds(end-start)); ok {
			run.Timecodes = append(run.Timecodes, t)
		}
	}
	run.Name = cmp.Or(fixed.String(), segment.Comment)
	return run, nil
}

// steadyTimecode returns an item as a timecode that the page can advance. It reports
// false unless the item gains the same number of frames in each step of that time.
func steadyTimecode(item tlc.Item, seconds *big.Rat) (sourceTimecode, bool) {
	rate := tlc.RateOf(item)
	steps, _, err := rate.Count(seconds)
	first, isTimecode := timecodeAfter(item, 0)
	second, _ := timecodeAfter(item, 1)
	last, _ := timecodeAfter(item, steps)
	amount := second.Frames - first.Frames
	if err != nil || !isTimecode || first.Check() != nil {
		return sourceTimecode{}, false
	}
	if last.Add(0) != first.Add(steps*amount) { // Add(0) wraps at midnight
		return sourceTimecode{}, false
	}
	c := clock{Rate: rate, Frame: rate.Seconds(1), Start: first.Frames, Base: first.Base, Drop: first.Drop}
	return sourceTimecode{clock: c, Amount: amount}, true
}

func timecodeAfter(item tlc.Item, steps int64) (timecode.Timecode, bool) {
	later, _ := tlc.Advance(item, steps) // nil if it overflows
	if t, ok := later.(interface{ Timecode() timecode.Timecode }); ok {
		return t.Timecode(), true
	}
	return timecode.Timecode{}, false
}
