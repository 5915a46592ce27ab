package cpl

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/cpl/internal/recut"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/timebase"
)

// A reel is the Resources of a picture or sound track, end to end. A position in it
// is not a time of the composition if the track does not fill its Segments.
type reel struct {
	shots   []recut.Shot
	length  int64
	anchors []anchor // one for each Resource that plays
}

// An anchor ties a position in a reel to a time of the composition, in the same units.
type anchor struct{ position, time int64 }

// commonRate returns a rate at which the Resources of both tracks start and end on
// whole counts. In valid CPLs it is that of the tracks.
func (pair trackPair) commonRate() (rate imf.Rate, ok bool) {
	rate = cmp.Or(pair.cut.EditRate, pair.old.EditRate)
	for _, t := range []*Track{pair.cut, pair.old} {
		for _, r := range t.Resources {
			for _, seconds := range []*big.Rat{r.EditRate.Seconds(1), r.Start} {
				rate, ok = timebase.Refine(rate, seconds)
				if !ok {
					return imf.Rate{}, false
				}
			}
		}
	}
	return rate, true
}

// reelOf lays a track out in edit units of a rate that commonRate gave.
func reelOf(t *Track, rate imf.Rate) (reel, error) {
	var l reel
	for i := range t.Resources {
		r := &t.Resources[i]
		file, entry := r.essence()
		in, _, inErr := r.EditRate.Floor(entry, rate)
		length, _, lengthErr := r.EditRate.Floor(r.SourceDuration, rate)
		start, _, startErr := rate.Count(r.Start)
		end, _, endErr := rate.Count(r.end())
		if cmp.Or(inErr, lengthErr, startErr, endErr) != nil || end-start >= math.MaxInt64-l.length {
			return reel{}, r.Place.Failf("%w", imf.ErrOverflow).Advise("check the durations and rates")
		}
		shots, err := r.appendRepeats(l.shots, recut.Shot{File: file, In: in, Length: length})
		if err != nil {
			return reel{}, err
		}
		if end > start {
			l.anchors = append(l.anchors, anchor{l.length, start})
		}
		l.shots = shots
		l.length += end - start
	}
	return l, nil
}

// essence is like [Resource.Plays], but gives a stereoscopic pair an id of its own,
// so that a change of either eye is a change.
func (r *Resource) essence() (file imf.ID, entryPoint int64) {
	file, entryPoint = r.Plays()
	if len(r.Eyes) < 2 || file.IsZero() {
		return file, entryPoint
	}
	right, rightEntry := r.eye(1)
	sum := sha256.Sum256(fmt.Append(nil, file, right, rightEntry-entryPoint))
	return imf.ID(sum[:16]), entryPoint
}

// startAt returns the time at which the edit unit at a position starts.
func (l reel) startAt(position int64) int64 {
	after, _ := slices.BinarySearchFunc(l.anchors, position+1, func(a anchor, position int64) int {
		return cmp.Compare(a.position, position)
	})
	if after == 0 { // the reel is empty
		return 0
	}
	a := l.anchors[after-1]
	return a.time + (position - a.position)
}

// endAt returns the time at which the edit unit before a position ends.
func (l reel) endAt(position int64) int64 { return l.startAt(position-1) + 1 }
