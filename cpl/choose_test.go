package cpl

import (
	"math/big"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// The programme lasts 6 s, or 150 frames.
func TestResourceEndsWithinItsFile(t *testing.T) {
	for _, c := range []struct {
		name     string
		sequence Sequence
		rate     imf.Rate
		entry    int64 // in seconds
		shortest int64 // the least duration of a file that will do
	}{
		{"from the start", Media, pal, 0, 150},
		{"from an entry point", Media, pal, 2, 200},
		{"a faster file, by time", Generic, ms, 0, 6000},
		{"a slower file, by the bare numbers", Generic, imf.Rate{Num: 1, Den: 1}, 0, 150},
	} {
		t.Run(c.name, func(t *testing.T) {
			addFileOf := func(duration int64) error {
				d := daily(c.rate)
				d.Duration = duration
				clips := []Clip{{File: trackFile("a", d), EntryPoint: big.NewRat(c.entry, 1)}}
				_, err := read(t, programme()).Add(clips, AddOptions{Sequence: c.sequence}, imf.Env{})
				return err
			}
			testkit.NoError(t, addFileOf(c.shortest))
			refused(t, addFileOf(c.shortest-1), "too few for a Resource")
		})
	}
}
