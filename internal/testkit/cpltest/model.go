package cpltest

import (
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A Piece is an unbroken part of an event on a composition. Times are seconds.
type Piece struct {
	Event      simplescheme.Event
	Start, End *big.Rat
	Head       *big.Rat // how far into the event it starts

	HeadCut, TailCut bool
}

// Play is the naive model of flattening. For each frame it asks every event of
// that frame's file whether it is there.
func Play(frames []Frame, rate imf.Rate, files map[string][]simplescheme.Event, own imf.Rate) []*Piece {
	seconds := func(c simplescheme.Count, absent int64) *big.Rat {
		if n, err := c.Int64(); err == nil {
			return own.Seconds(n)
		}
		return big.NewRat(absent, 1)
	}
	var pieces []*Piece
	var running map[int]*Piece
	for at, f := range frames {
		if at == 0 || frames[at-1] != (Frame{f.File, f.N - 1}) {
			running = map[int]*Piece{}
		}
		in, out := rate.Seconds(f.N), rate.Seconds(f.N+1)
		shift := rate.Seconds(int64(at) - f.N) // from the file's time to the composition's
		for i, e := range files[f.File] {
			start, end := seconds(e.Start, -1e9), seconds(e.End, 1e9)
			from, to := start, end
			if from.Cmp(in) < 0 {
				from = in
			}
			if to.Cmp(out) > 0 {
				to = out
			}
			isInstantHere := start.Cmp(end) == 0 && from == start && start.Cmp(out) < 0
			if !isInstantHere && from.Cmp(to) >= 0 {
				continue
			}
			if running[i] == nil {
				running[i] = &Piece{
					Event:   e,
					Start:   new(big.Rat).Add(from, shift),
					Head:    new(big.Rat).Sub(from, seconds(e.Start, 0)),
					HeadCut: from != start,
				}
				pieces = append(pieces, running[i])
			}
			p := running[i]
			p.End = new(big.Rat).Add(to, shift)
			p.TailCut = to != end
		}
	}
	return pieces
}

// Origins is the naive model of conforming. It gives each frame of a new cut its
// place in the old one, or -1, by the rules of docs/conform.md.
func Origins(old, cut []Frame) []int {
	// reach is how far the two show the same frames.
	reach := func(o, c int) (n int) {
		for o+n < len(old) && c+n < len(cut) && old[o+n] == cut[c+n] {
			n++
		}
		return n
	}
	origins, next := make([]int, len(cut)), 0
	for c := range cut {
		best := next
		if reach(next, c) == 0 {
			for i := range old {
				if o := (next + i) % len(old); reach(o, c) > reach(best, c) {
					best = o
				}
			}
		}
		origins[c] = -1
		if reach(best, c) > 0 {
			origins[c], next = best, best+1
		}
	}
	return origins
}

// KeepInserts returns origins with each stretch of new frames put on the old frames
// between its neighbours, if there are exactly as many of those.
func KeepInserts(origins []int, oldLength int) []int {
	padded := slices.Concat([]int{-1}, origins, []int{oldLength})
	kept := slices.Clone(origins)
	for frame, origin := range origins {
		before, after := frame, frame+2 // in padded
		for before > 0 && padded[before] < 0 {
			before--
		}
		for padded[after] < 0 {
			after++
		}
		if origin < 0 && padded[after]-padded[before] == after-before {
			kept[frame] = padded[before] + frame + 1 - before
		}
	}
	return kept
}
