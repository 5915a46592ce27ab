package imp

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// DiffOptions adjust [Package.Diff].
type DiffOptions struct {
	// Track is as in [cpl.DiffOptions].
	Track string

	// Playlist is the new composition, if the caller has read it. Nil means that
	// of [Package.CPL].
	Playlist *cpl.Playlist
}

// A Diff tells what changed between two cuts.
type Diff struct {
	Tracks []TrackDiff `json:"tracks"`

	// Events has a marker of the kind "new" or "join" for each change, on the new
	// cut's timeline and in order of time.
	Events *simplescheme.Document `json:"-"`
}

// A TrackDiff is a [cpl.TrackDiff] with the name that its events give it.
type TrackDiff struct {
	Name string `json:"name"` // its kind, with the start of its id if there are several of the kind
	cpl.TrackDiff
}

// Diff compares the picture and sound of the package's composition with those of an
// older cut. It reads only the two CPLs. The rules are in docs/conform.md.
func (p *Package) Diff(from *Package, opt DiffOptions, env imf.Env) (*Diff, error) {
	old, err := from.oldCut(env)
	if err != nil {
		return nil, err
	}
	cut, err := p.playlistOrOwn(opt.Playlist, env)
	if err != nil {
		return nil, err
	}
	tracks, err := cut.Diff(old, cpl.DiffOptions{Track: opt.Track})
	if err != nil {
		return nil, err
	}
	d := &Diff{Tracks: nameDiffs(tracks)}
	changes, rate, err := d.placeChanges(cut.EditRate)
	if err != nil {
		return nil, p.inv.place(".").Failf("no edit rate holds all the changes: %w", err).
			Advise("compare one track at a time with %s", imf.OptionTrack)
	}
	d.Events = &simplescheme.Document{ID: env.NewID().String(), EditRate: rate}
	d.Events.Events = func(yield func(simplescheme.Event, error) bool) {
		for _, c := range changes {
			if !yield(c.event(old), nil) {
				return
			}
		}
	}
	return d, nil
}

// nameDiffs gives each track the shortest name that no other has.
func nameDiffs(tracks []cpl.TrackDiff) []TrackDiff {
	short := func(t cpl.TrackDiff) string { return string(t.Kind) + "-" + shortID(cmp.Or(t.Track, t.OldTrack)) }
	uses := map[string]int{}
	for _, t := range tracks {
		uses[string(t.Kind)]++
		uses[short(t)]++
	}
	named := make([]TrackDiff, len(tracks))
	for i, t := range tracks {
		name := string(t.Kind)
		if uses[name] > 1 {
			name = short(t)
		}
		if uses[name] > 1 {
			name = string(t.Kind) + "-" + cmp.Or(t.Track, t.OldTrack).Bare()
		}
		named[i] = TrackDiff{Name: name, TrackDiff: t}
	}
	return named
}

// A placedChange is one of a track's changes, with its times at the rate of the document.
type placedChange struct {
	track      *TrackDiff
	index      int
	start, end int64
}

// placeChanges returns the changes of all tracks in order of time, counted at the
// composition's rate or, if sound is cut within a frame, at a multiple of it.
func (d *Diff) placeChanges(rate imf.Rate) ([]placedChange, imf.Rate, error) {
	for _, t := range d.Tracks {
		var step int64 // divides every time of the track's changes
		for _, c := range t.Changes {
			step = timebase.GCD(step, timebase.GCD(c.Start, c.End))
		}
		finer, ok := timebase.Refine(rate, t.EditRate.Seconds(step))
		if !ok {
			return nil, rate, imf.ErrOverflow
		}
		rate = finer
	}
	var changes []placedChange
	for i, t := range d.Tracks {
		for j, c := range t.Changes {
			start, _, startErr := t.EditRate.Floor(c.Start, rate)
			end, _, endErr := t.EditRate.Floor(c.End, rate)
			if err := cmp.Or(startErr, endErr); err != nil {
				return nil, rate, err
			}
			changes = append(changes, placedChange{track: &d.Tracks[i], index: j, start: start, end: end})
		}
	}
	slices.SortStableFunc(changes, func(a, b placedChange) int { return cmp.Compare(a.start, b.start) })
	return changes, rate, nil
}

func (p placedChange) event(old *cpl.Playlist) simplescheme.Event {
	c := p.track.Changes[p.index]
	marker := markers.Marker{
		Name:  p.track.describe(c, old),
		Kind:  string(c.Kind),
		Extra: []markers.Extra{{Name: "track", Value: p.track.Name}},
	}
	return simplescheme.Event{
		ID:     fmt.Sprintf("%s-%d", p.track.Name, p.index+1),
		Start:  simplescheme.At(p.start),
		End:    simplescheme.At(p.end),
		Fields: marker.Fields(),
	}
}

// describe names a change for the person who must check it.
func (t *TrackDiff) describe(c cpl.Change, old *cpl.Playlist) string {
	what := "picture"
	amount := func(n int64) string { return text.Count(n, "frame") }
	if t.Kind == cpl.Audio {
		what = "sound"
		amount = func(n int64) string { return text.Seconds(t.EditRate.Seconds(n)) }
	}
	from := timecodeOf(old, c.OldFrom, t.EditRate)
	to := timecodeOf(old, c.OldTo, t.EditRate)
	name := "Join in " + what
	if c.Kind == cpl.ChangeNew {
		name = fmt.Sprintf("New %s, %s", what, amount(c.End-c.Start))
	}
	switch {
	case c.Removed > 0 && c.Removed == c.OldTo-c.OldFrom:
		return fmt.Sprintf("%s: %s removed, %s to %s of the old cut", name, amount(c.Removed), from, to)
	case c.Removed > 0:
		return fmt.Sprintf("%s: %s removed and the rest moved, %s to %s of the old cut",
			name, amount(c.Removed), from, to)
	case c.Kind == cpl.ChangeNew:
		return name
	}
	return fmt.Sprintf("%s: nothing removed, a jump from %s to %s of the old cut", name, from, to)
}
