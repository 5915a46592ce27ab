package dms1

import (
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// withShots returns the entry of a framework, then those of its shots and their
// key points.
func (r *reader) withShots(framework slot) ([]Entry, error) {
	entries := []Entry{framework.Entry}
	for _, s := range slices.Concat(framework.Set.Children("ClipShotObjects"), framework.Set.Children("SceneShotObjects")) {
		shot, err := r.within(framework, s, Shot)
		if err != nil {
			return nil, err
		}
		entries = append(entries, shot.Entry)
		for _, s := range s.Children("KeyPointObjects") {
			point, err := r.within(shot, s, KeyPoint)
			if err != nil {
				return nil, err
			}
			entries = append(entries, point.Entry)
		}
	}
	return entries, nil
}

// within times a shot or key point. Its position counts like those of its track,
// and what it does not state it has from its owner.
func (r *reader) within(owner slot, set *mxf.Set, kind Kind) (slot, error) {
	s := owner
	s.Kind, s.Set, s.Owner = kind, set, owner.Set
	v, err := wholes(set, "ShotStartPosition", "ShotDuration", "KeypointPosition")
	if err != nil {
		return s, err
	}
	position, length := v[0], v[1]
	if kind == KeyPoint {
		position, length = v[2], whole{0, v[2].set || s.Start != nil}
	} else if !s.rate.Valid() {
		s.clock = r.essenceClock(s)
	}
	if !position.set && !length.set {
		return s, nil
	}
	if !s.rate.Valid() {
		return s, set.Place().Failf("this %s has a position, but no track of its package gives it a rate", set.Class).Advise("correct the file")
	}
	if position.set || s.Start == nil {
		s.Start = s.time(position.n)
	}
	if length.set && length.n >= 0 {
		s.End = new(big.Rat).Add(s.Start, s.rate.Seconds(length.n))
	} else if s.End != nil && s.End.Cmp(s.Start) < 0 {
		s.End = s.Start
	}
	if owner.Start != nil && s.Start.Cmp(owner.Start) < 0 || owner.End != nil && s.Start.Cmp(owner.End) > 0 {
		r.tally.Add(rule.DMS1Outside, set.Place(), "this %s starts at %d, outside its %s", kind, position.n, owner.Kind)
	}
	return s, nil
}

// essenceClock is for a shot on a static track, which has no rate: that of the
// first track that the shot names, or else that of the package's essence.
func (r *reader) essenceClock(s slot) clock {
	p := r.homes[s.Track]
	track := p.essence
	if named := s.Set.Get("ShotTrackIDs").Elements(); len(named) > 0 {
		if id, _ := named[0].Int(); rateOf(p.tracks[id]).Valid() {
			track = p.tracks[id]
		}
	}
	origin, _ := track.Get("Origin").Int()
	return clock{rateOf(track), origin}
}
