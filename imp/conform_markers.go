package imp

import (
	"cmp"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/interval"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// The labels of the first and last frame that are meant to be shown.
const (
	labelFirstFrame = "FFOC"
	labelLastFrame  = "LFOC"
)

// A markedSpan is a lone marker on its frame, or a pair on the frames from the
// first to the last.
type markedSpan struct {
	interval.Range
	marks []cplmarker.Mark
}

// placed returns the markers on the first and the last frame of the span.
func (s markedSpan) placed() []cplmarker.Mark {
	marks := slices.Clone(s.marks) // one or two
	marks[len(marks)-1].At = s.End - 1
	marks[0].At = s.Start
	return marks
}

// boundsProgramme reports whether a marker is the standard FFOC or LFOC.
func boundsProgramme(m cplmarker.Mark) bool {
	return m.Scope == "" && (m.Label == labelFirstFrame || m.Label == labelLastFrame)
}

// carryMarkers re-cuts pairs as ranges, so that a range whose first frame is cut out
// still has both its markers.
func (k *conformer) carryMarkers() error {
	for _, c := range k.carried.ofKind(CarrierMarkers) {
		spans, doc, err := k.readMarkers(c)
		if err != nil {
			return err
		}
		report := k.newReport(c)
		if err := k.reportEvents(&report, doc, c.place()); err != nil {
			return err
		}
		m := &markMaker{change: k.change, at: c.place()}
		if err := m.readPresent(); err != nil {
			return err
		}
		if err := k.recutMarkers(spans, m); err != nil {
			return err
		}
		if report.Track, err = k.writeMarkers(m); err != nil {
			return err
		}
		k.result.Tracks = append(k.result.Tracks, TrackResult{ID: report.Track})
		report.Empty = k.newPicture()
		k.reports = append(k.reports, report)
	}
	return nil
}

// readMarkers returns the old markers in order, and the same as events, in whole frames.
func (k *conformer) readMarkers(c carrier) ([]markedSpan, *simplescheme.Document, error) {
	doc, marks, err := flatten.Pairs(k.ctx, k.old, c.track, onlyRule(rule.EventsNotPlayed, k.env))
	if err != nil {
		return nil, nil, err
	}
	events, err := doc.Collect()
	if err != nil {
		return nil, nil, err
	}
	spans := make([]markedSpan, len(events))
	var moved rule.Counted[string]
	for i, e := range events {
		start, _ := e.Start.Int64() // both are set, and within the composition
		end, _ := e.End.Int64()
		first, exact, _ := doc.EditRate.Floor(start, k.old.EditRate)
		last, _, _ := doc.EditRate.Floor(end-1, k.old.EditRate)
		if !exact {
			moved.Add(e.Summary())
		}
		first = min(first, k.old.Duration-1) // a marker at the very end belongs to the last frame
		spans[i] = markedSpan{Range: interval.Range{Start: first, End: first + 1}, marks: marks[i]}
		events[i].Start, events[i].End = simplescheme.At(first), simplescheme.At(first)
		if len(marks[i]) > 1 {
			spans[i].End = max(first, last) + 1
			events[i].End = simplescheme.At(spans[i].End)
		}
	}
	if moved.Count > 0 {
		k.env.Report(rule.ConformMarkerMoved.At(c.place(), "%s moved to the start of a frame, the first %.80q",
			text.Count(moved.Count, "marker"), moved.First))
	}
	return spans, &simplescheme.Document{EditRate: k.old.EditRate, Events: simplescheme.EventsOf(events...)}, nil
}

// recutMarkers gives m the markers of each piece that the new cut plays.
func (k *conformer) recutMarkers(spans []markedSpan, m *markMaker) error {
	ranges := make([]interval.Range, len(spans))
	for i, s := range spans {
		ranges[i] = s.Range
	}
	index := interval.New(ranges)
	var pieces []markedSpan
	programme := map[int]int{} // for a span of FFOC or LFOC, the index of its only piece
	for _, match := range k.aligned.Matches {
		played := interval.Range{Start: match.OldStart, End: match.OldStart + match.Duration}
		shift := match.Start - match.OldStart
		for i := range index.Overlapping(played) {
			piece := spans[i]
			piece.Start = max(piece.Start, played.Start) + shift
			piece.End = min(piece.End, played.End) + shift
			if j, begun := programme[i]; begun {
				pieces[j].extendTo(piece)
				continue
			}
			if boundsProgramme(piece.marks[0]) {
				programme[i] = len(pieces)
			}
			pieces = append(pieces, piece)
		}
		if len(pieces) > cpl.MaxMarkers {
			return m.at.Failf("the new cut would be past the limit of %d CPL markers", cpl.MaxMarkers).
				Advise("check the RepeatCounts, or carry something else with %s", imf.OptionTrack)
		}
	}
	for _, piece := range pieces {
		marks := piece.placed()
		if boundsProgramme(marks[0]) {
			marks = k.programmeMarks(marks, m)
		}
		if err := m.write(marks); err != nil {
			return err
		}
	}
	return nil
}

// extendTo joins a later piece of an FFOC or LFOC to s. A composition has one start and
// one end, so the first piece keeps its FFOC and the last gets the LFOC.
func (s *markedSpan) extendTo(later markedSpan) {
	switch {
	case len(s.marks) > 1:
		s.End = later.End
	case s.marks[0].Label == labelLastFrame:
		s.Range = later.Range
	}
}

// programmeMarks leaves out an FFOC or LFOC that the new cut has itself, and warns
// if new picture lies just before the FFOC or just after the LFOC.
func (k *conformer) programmeMarks(marks []cplmarker.Mark, m *markMaker) []cplmarker.Mark {
	marks = slices.DeleteFunc(marks, func(mark cplmarker.Mark) bool {
		return slices.ContainsFunc(m.present, func(own cplmarker.Mark) bool {
			return boundsProgramme(own) && own.Label == mark.Label
		})
	})
	for _, mark := range marks {
		outside := mark.At + 1
		if mark.Label == labelFirstFrame {
			outside = mark.At - 1
		}
		if k.isNewPicture(outside) {
			k.env.Report(rule.ConformProgramme.At(m.at, "%s is now at %s, and leaves out the new picture beside it",
				mark.Label, timecodeOf(k.cut, mark.At, k.cut.EditRate)))
		}
	}
	return marks
}

// isNewPicture reports whether a frame of the new cut matches none of the old.
func (k *conformer) isNewPicture(frame int64) bool {
	_, matched := slices.BinarySearchFunc(k.aligned.Matches, frame, func(m cpl.Match, frame int64) int {
		nearest := min(max(frame, m.Start), m.Start+m.Duration-1)
		return cmp.Compare(nearest, frame)
	})
	return !matched && 0 <= frame && frame < k.cut.Duration
}

// writeMarkers returns the id of the new cut's marker track.
func (k *conformer) writeMarkers(m *markMaker) (imf.ID, error) {
	m.checkPairs()
	t, err := k.cut.Mark(m.markers(), cpl.MarkOptions{}, k.env)
	if err != nil {
		return imf.ID{}, err
	}
	if len(m.present) > 0 {
		k.env.Report(rule.ConformOwnMarkers.At(t.Place, "the new cut keeps its %s, and gets %d from the old one",
			text.Count(len(m.present), "own marker"), len(m.made)))
	}
	k.result.Markers += len(m.made)
	return t.ID, nil
}
