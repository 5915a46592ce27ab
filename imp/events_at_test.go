package imp

import (
	"math/rand/v2"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/simplescheme"
)

func TestMarginKeepsWhatRescalingMovesIntoTheFrame(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 22))
	film := imf.Rate{Num: 24000, Den: 1001}
	rates := []imf.Rate{rate25, film, {Num: 1000, Den: 1}, {Num: 10, Den: 1}, {Num: 2, Den: 3}}
	found, skipped := 0, 0
	for round := range 8 {
		frames := rates[round%2]
		shots := cpltest.RandomRecut(rng, cpltest.RandomCut(rng, "p", "q"), "r")
		events := randomEvents(rng, int64(len(cpltest.Frames(shots))))
		old := inEveryCarrier(t, loneCut(t, frames, shots...), frames, events)
		cut := loneCut(t, frames, cpltest.RandomRecut(rng, shots, "s")...)
		r, _, err := tryConform(t, cut, old, ConformOptions{All: true}, newDir(t))
		testkit.NoError(t, err)
		p := mustOpen(t, r.Dir, Options{})
		playlist := testkit.Must(p.CPL(imf.Env{}))
		carriers := p.Carriers(playlist)

		for range 20 {
			rate := rates[rng.IntN(len(rates))]
			at := frames.Seconds(rng.Int64N(playlist.Duration+4) - 2)
			play := func(opt EventsOptions) (made int, inFrame []simplescheme.Event) {
				doc := testkit.Must(p.JoinEvents(t.Context(), carriers, opt, imf.Env{}))
				frame := testkit.Must(simplescheme.Rescale(doc, rate, imf.Env{}).AtFrame(at, frames))
				return len(testkit.Must(doc.Collect())), testkit.Must(frame.Collect())
			}
			opt := EventsOptions{Playlist: playlist, Pairs: rng.IntN(2) == 0}
			all, want := play(opt)
			opt.At, opt.Margin = at, rate.Seconds(1)
			near, got := play(opt)
			if timesOf(got) != timesOf(want) {
				t.Fatalf("round %d, at %s s and %s: got %s, want %s", round, at, rate, timesOf(got), timesOf(want))
			}
			found += len(got)
			skipped += all - near
		}
	}
	if found == 0 || skipped == 0 {
		t.Errorf("the frames held %d events, and %d others were not made", found, skipped)
	}
}
