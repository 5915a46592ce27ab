package imf

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

var rateForms = map[string]Rate{
	"25": {25, 1}, "25/1": {25, 1}, " 25  1 ": {25, 1}, "50/2": {50, 2}, "25.000": {25, 1}, "12.5": {25, 2},
	"1000000000:1": {1e9, 1}, "24000/1001": {24000, 1001}, "23.976": {24000, 1001}, "23.98": {24000, 1001},
	"23.976023976023978": {24000, 1001}, "29.97": {30000, 1001}, "29,97": {30000, 1001}, "47.952": {48000, 1001},
	"59.94": {60000, 1001}, "119.88": {120000, 1001},
	"": {}, "0": {}, "-25": {}, "25/0": {}, "29.9": {}, "29.98": {}, "24.975": {}, "48,000": {}, "1e3": {},
	"25/1/1": {}, "9223372036854775808": {}, ".5": {},
}

func TestParseRate(t *testing.T) {
	for s, want := range rateForms {
		if got, err := ParseRate(s); got != want || (err == nil) != want.Valid() {
			t.Errorf("ParseRate(%q) = %v, %v; want %v", s, got, err, want)
		}
	}
}

func FuzzParseRate(f *testing.F) {
	for s := range rateForms {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if r, err := ParseRate(s); err == nil {
			if again, err := ParseRate(r.Spaced()); again != r || !r.Valid() {
				t.Errorf("%q gives %v, which reads as %v, %v", s, r, again, err)
			}
		}
	})
}

func TestRescale(t *testing.T) {
	film, pal, sound := Rate{24000, 1001}, Rate{25, 1}, Rate{48000, 1}
	for _, c := range []struct {
		count          int64
		from, to       Rate
		floor, nearest int64
		exact          bool
	}{
		{1, film, sound, 2002, 2002, true},
		{1001, sound, film, 0, 1, false},
		{-1001, sound, film, -1, 0, false},
		{-1, sound, pal, -1, 0, false},
		{1<<53 + 1, pal, Rate{50, 1}, 1<<54 + 2, 1<<54 + 2, true},
		{math.MaxInt64, pal, Rate{50, 2}, math.MaxInt64, math.MaxInt64, true},
	} {
		floor, exact, _ := c.from.Floor(c.count, c.to)
		nearest, _, _ := c.from.Nearest(c.count, c.to)
		if floor != c.floor || nearest != c.nearest || exact != c.exact {
			t.Errorf("%+v: got %d, %d, %v", c, floor, nearest, exact)
		}
	}
	for _, n := range []int64{math.MaxInt64, math.MinInt64} {
		if _, _, err := pal.Floor(n, sound); !errors.Is(err, ErrOverflow) {
			t.Errorf("%d: got %v, want an overflow", n, err)
		}
	}
}

func TestFloorAgreesWithBigArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	term := func() int64 { return 1 + rng.Int64N(1<<rng.IntN(34)) }
	for range 20000 {
		from, to := Rate{term(), term()}, Rate{term(), term()}
		n := rng.Int64() >> rng.IntN(63)
		want := big.NewInt(n)
		want.Mul(want, big.NewInt(from.Den)).Mul(want, big.NewInt(to.Num))
		want.Div(want, big.NewInt(from.Num)).Div(want, big.NewInt(to.Den))
		if got, _, err := from.Floor(n, to); (err == nil) != want.IsInt64() || err == nil && got != want.Int64() {
			t.Fatalf("%d from %v to %v: got %d, %v; want %v", n, from, to, got, err, want)
		}
	}
}

func TestRateRelations(t *testing.T) {
	film, sound := Rate{24000, 1001}, Rate{48000, 1}
	if !sound.MultipleOf(film) || film.MultipleOf(sound) || sound.MultipleOf(Rate{30000, 1001}) {
		t.Error("48000 is 2002 times 23.976 and 1601.6 times 29.97")
	}
	if !film.Equal(Rate{48000, 2002}) || film.Equal(Rate{24, 1}) || film.Equal(Rate{}) {
		t.Error("Equal does not go by value")
	}
}
