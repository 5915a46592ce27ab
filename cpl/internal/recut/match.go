// Package recut finds where each frame of a new cut stood in an old one. The
// rules are in docs/conform.md.
package recut

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/interval"
)

const (
	// MaxPieces bounds the shots of a cut, with each repeat counted, and the
	// pieces of a match. A still held for ten hours at 25 fps is 900,000 shots.
	MaxPieces = 1 << 20

	// maxComparisons bounds the work of choosing among uses of one picture, which
	// is large only if thousands of different shots all overlap.
	maxComparisons = 50_000_000
)

var errTooComplex = fmt.Errorf("the cuts reuse picture so often that matching them is past "+
	"the limit of %d pieces and %d comparisons", MaxPieces, maxComparisons)

// A Shot is a run of frames of a track file. A cut is a list of them.
type Shot struct {
	File       imf.ID
	In, Length int64
}

// A Piece is a run of frames of the new cut that also follow one another in the
// old cut, or that are all new.
type Piece struct {
	Start, Length int64
	Old           int64 // where it starts in the old cut, or New
}

// New is [Piece.Old] for picture that the old cut lacks.
const New = -1

// A Result is the whole of the new cut, in order.
type Result struct {
	Pieces  []Piece
	Choices []int64 // the frames of the new cut at which the old offered several uses

	OldLength int64
}

// A run is a shot, joined to those that continue it, at its place in the cut.
type run struct {
	Shot
	at      int64
	repeats int // how many runs in a row are this shot, from this one on
}

// continues reports whether s starts at the frame of a file where before ends.
func (s Shot) continues(before Shot) bool {
	return s.File == before.File && s.In == before.In+before.Length
}

func runsOf(cut []Shot) []run {
	var runs []run
	var at int64
	for _, s := range cut {
		if last := len(runs) - 1; last >= 0 && s.continues(runs[last].Shot) {
			runs[last].Length += s.Length
		} else if s.Length > 0 {
			runs = append(runs, run{Shot: s, at: at})
		}
		at += s.Length
	}
	for i := range slices.Backward(runs) {
		runs[i].repeats = 1
		if i+1 < len(runs) && runs[i+1].Shot == runs[i].Shot {
			runs[i].repeats += runs[i+1].repeats
		}
	}
	return runs
}

// uses are the runs that the old cut takes from one file, gathered by range.
type uses struct {
	index  *interval.Index
	ranges []interval.Range
	runs   map[interval.Range][]int // ascending
}

func usesOf(runs []run) map[imf.ID]*uses {
	files := map[imf.ID]*uses{}
	for i, r := range runs {
		if files[r.File] == nil {
			files[r.File] = &uses{runs: map[interval.Range][]int{}}
		}
		u := files[r.File]
		span := interval.Range{Start: r.In, End: r.In + r.Length}
		u.runs[span] = append(u.runs[span], i)
	}
	for _, u := range files {
		u.ranges = slices.SortedFunc(maps.Keys(u.runs), func(a, b interval.Range) int {
			return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
		})
		u.index = interval.New(u.ranges)
	}
	return files
}

type matcher struct {
	Result
	old         []run
	ahead       []run // those of the new cut after the one that is being matched
	files       map[imf.ID]*uses
	run         int   // the old run that holds next, or len(old)
	next        int64 // the old frame after the last one matched
	comparisons int
}

// Match finds where each frame of the new cut stood in the old one.
// Neither may last 2^63 frames.
func Match(oldCut, newCut []Shot) (Result, error) {
	m := matcher{old: runsOf(oldCut)}
	m.files = usesOf(m.old)
	for _, r := range m.old {
		m.OldLength += r.Length
	}
	steps := 0
	runs := runsOf(newCut)
	for i, r := range runs {
		m.ahead = runs[i+1:]
		for r.Length > 0 {
			n := m.step(r)
			r.at += n
			r.In += n
			r.Length -= n
			steps++
			if steps > 2*MaxPieces || len(m.Pieces) > MaxPieces || m.comparisons > maxComparisons {
				return Result{}, errTooComplex
			}
		}
	}
	return m.Result, nil
}

// step matches the first frames of r and returns how many.
func (m *matcher) step(r run) int64 {
	u := m.files[r.File]
	if u == nil {
		return m.add(Piece{r.at, r.Length, New})
	}
	i := m.run
	goesOn := i < len(m.old) && m.old[i].File == r.File && m.position(i, r.In) == m.next
	if !goesOn {
		i = m.choose(u, r)
	}
	if i < 0 {
		untilKnown := u.index.NextStart(r.In) - r.In
		return m.add(Piece{r.at, min(r.Length, untilKnown), New})
	}
	from := m.position(i, r.In)
	end := m.old[i].at + m.old[i].Length
	n := min(r.Length, end-from)
	m.run = i
	m.next = from + n
	if m.next == end {
		m.run++
	}
	return m.add(Piece{r.at, n, from})
}

// position returns where an old run has a frame of its file.
func (m *matcher) position(i int, frame int64) int64 { return m.old[i].at + (frame - m.old[i].In) }

// A candidate is an old run that has the first frame of a new one.
type candidate struct {
	run    int
	frames int64 // how long the two cuts show the same from there
	behind bool  // it comes before the last match
}

func (c candidate) beats(other candidate) bool {
	switch {
	case c.frames != other.frames:
		return c.frames > other.frames
	case c.behind != other.behind:
		return other.behind
	}
	return c.run < other.run
}

// choose returns the old run that has the first frame of r and the most of what
// follows, or -1. Of equals it takes the next after the last match, else the first.
func (m *matcher) choose(u *uses, r run) int {
	best := candidate{run: -1}
	consider := func(i int, frames int64) {
		m.comparisons++
		c := candidate{run: i, frames: frames, behind: m.position(i, r.In) < m.next}
		if c.beats(best) {
			best = c
		}
	}
	first := interval.Range{Start: r.In, End: r.In + 1}
	count := 0
	for k := range u.index.Overlapping(first) {
		count += len(u.runs[u.ranges[k]])
	}
	for k := range u.index.Overlapping(first) {
		runs := u.runs[u.ranges[k]]
		end := u.ranges[k].End
		if count > 1 && end == r.In+r.Length {
			// Both cuts leave the shot at one frame, so the shots that follow may match too.
			for _, i := range runs {
				consider(i, r.Length+m.sharedFrames(m.old[i+1:], m.ahead))
			}
			continue
		}
		next, _ := slices.BinarySearchFunc(runs, m.next, func(i int, next int64) int {
			return cmp.Compare(m.position(i, r.In), next)
		})
		next %= len(runs) // the first, if all come before the last match
		consider(runs[next], min(end-r.In, r.Length))
	}
	if count > 1 {
		m.Choices = append(m.Choices, r.at)
	}
	return best.run
}

// sharedFrames returns for how many frames two lists of runs show the same picture.
func (m *matcher) sharedFrames(a, b []run) (frames int64) {
	for len(a) > 0 && len(b) > 0 && m.comparisons <= maxComparisons {
		m.comparisons++
		if a[0].File != b[0].File || a[0].In != b[0].In {
			break
		}
		if a[0].Length != b[0].Length {
			return frames + min(a[0].Length, b[0].Length)
		}
		n := min(a[0].repeats, b[0].repeats) // a held frame takes one step
		frames += int64(n) * a[0].Length
		a, b = a[n:], b[n:]
	}
	return frames
}

func (m *matcher) add(p Piece) int64 {
	m.Pieces = join(m.Pieces, p)
	return p.Length
}

// join appends a piece, or lengthens the last one if p continues it.
func join(pieces []Piece, p Piece) []Piece {
	if len(pieces) > 0 {
		last := &pieces[len(pieces)-1]
		bothNew := last.Old == New && p.Old == New
		follows := last.Old != New && last.Old+last.Length == p.Old
		if bothNew || follows {
			last.Length += p.Length
			return pieces
		}
	}
	return append(pieces, p)
}
