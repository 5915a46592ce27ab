package dms1

import (
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/cuts"
)

// A timedEntry is an entry and the clock of its positions.
type timedEntry struct {
	Entry
	cuts.Clock
}

// withShots returns the entry of a framework, then those of its shots and their
// key points.
func (r *reader) withShots(framework timedEntry) ([]Entry, error) {
	entries := []Entry{framework.Entry}
	shots := slices.Concat(framework.Set.Children("ClipShotObjects"), framework.Set.Children("SceneShotObjects"))
	for _, s := range shots {
		shot, err := r.timeWithin(framework, s, Shot)
		if err != nil {
			return nil, err
		}
		entries = append(entries, shot.Entry)
		for _, s := range s.Children("KeyPointObjects") {
			point, err := r.timeWithin(shot, s, KeyPoint)
			if err != nil {
				return nil, err
			}
			entries = append(entries, point.Entry)
		}
	}
	return entries, nil
}

// timeWithin returns the entry of a shot or key point. Its position counts like those
// of its track. A start or end that it does not state is that of its owner.
func (r *reader) timeWithin(owner timedEntry, set *mxf.Set, kind Kind) (timedEntry, error) {
	s := owner
	s.Kind = kind
	s.Set = set
	s.Owner = owner.Set
	values, err := cuts.Integers(set, "ShotStartPosition", "ShotDuration", "KeypointPosition")
	if err != nil {
		return s, err
	}
	position, length := values[0], values[1]
	if kind == KeyPoint {
		position = values[2]
		length = cuts.Integer{Present: position.Present || s.Start != nil} // an instant, if it has a time at all
	} else if !s.Rate.Valid() {
		s.Clock = r.essenceClock(s)
	}
	if !position.Present && !length.Present {
		return s, nil
	}
	if !s.Rate.Valid() {
		return s, set.Place().Failf("this %s has a position, but no track of its package gives it a rate", set.Class).
			Advise("correct the file")
	}
	if position.Present || s.Start == nil {
		s.Start = s.Time(position.Value)
	}
	if length.Present && length.Value >= 0 {
		s.End = new(big.Rat).Add(s.Start, s.Rate.Seconds(length.Value))
	} else if s.End != nil && s.End.Cmp(s.Start) < 0 {
		s.End = s.Start
	}
	isEarly := owner.Start != nil && s.Start.Cmp(owner.Start) < 0
	isLate := owner.End != nil && s.Start.Cmp(owner.End) > 0
	if isEarly || isLate {
		r.tally.Add(rule.DMS1Outside, set.Place(),
			"this %s starts at %d, outside its %s", kind, position.Value, owner.Kind)
	}
	return s, nil
}

// essenceClock returns the clock for a shot on a static track, which has none itself:
// that of the first track that the shot names, or else that of the package's essence.
func (r *reader) essenceClock(s timedEntry) cuts.Clock {
	p := r.packageOf[s.Track]
	track := p.essence
	if named := s.Set.Get("ShotTrackIDs").Elements(); len(named) > 0 {
		id, _ := named[0].Int()
		if cuts.RateOf(p.tracks[id]).Valid() {
			track = p.tracks[id]
		}
	}
	origin, _ := track.Get("Origin").Int()
	return cuts.Clock{Rate: cuts.RateOf(track), Origin: origin}
}
