package timebase

import (
	"math"
	"math/big"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

func TestRefine(t *testing.T) {
	rate := func(num, den int64) imf.Rate { return imf.Rate{Num: num, Den: den} }
	for _, c := range []struct {
		rate    imf.Rate
		seconds *big.Rat
		want    imf.Rate
	}{
		{rate(24, 1), big.NewRat(1, 25), rate(600, 1)},
		{rate(24000, 1001), big.NewRat(1001, 30000), rate(120000, 1001)},
		{rate(24000, 1001), big.NewRat(1, 48000), rate(48000, 1)},
		{rate(25, 1), big.NewRat(-3, 50), rate(50, 1)},
		{rate(50, 2), big.NewRat(1, 5), rate(50, 2)},
		{rate(25, 1), new(big.Rat), rate(25, 1)},
	} {
		if got, ok := Refine(c.rate, c.seconds); !ok || got != c.want {
			t.Errorf("%s with %s s: got %s, %t; want %s", c.rate, c.seconds, got, ok, c.want)
		}
	}
	if got, ok := Refine(rate(math.MaxInt64, 1), big.NewRat(1, 2)); ok {
		t.Errorf("got %s, which cannot be right in 64 bits", got)
	}
	if got := Reduce(rate(48000, 2002)); got != rate(24000, 1001) {
		t.Errorf("48000/2002 reduces to %s", got)
	}
}

func TestCountsTicks(t *testing.T) {
	for rate, want := range map[imf.Rate]bool{
		{}:                       false,
		{Num: 300000, Den: 1001}: false,
		{Num: 300, Den: 1}:       false,
		{Num: 601, Den: 2}:       true,
		{Num: 48000, Den: 1}:     true,
	} {
		if got := CountsTicks(rate); got != want {
			t.Errorf("%s: got %t", rate, got)
		}
	}
}
