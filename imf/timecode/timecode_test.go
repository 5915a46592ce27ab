package timecode

import (
	"math/big"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

// The clock here ticks and skips as ST 12-1 describes, with no arithmetic in
// common with the package.
func TestEveryDropFrameOfADay(t *testing.T) {
	for base, day := range map[int64]int64{30: 2589408, 60: 5178816} {
		var n int64
		for want := (label{}); want.h < 24; want = want.next(base) {
			var got label
			got.h, got.m, got.s, got.f = Timecode{n, base, true}.Clock()
			if got != want {
				t.Fatalf("base %d: frame %d is %v, want %v", base, n, got, want)
			}
			tc, err := New(want.h, want.m, want.s, want.f, base, true)
			if err != nil || tc.Frames != n {
				t.Fatalf("base %d: %v is frame %d (%v), want %d", base, want, tc.Frames, err, n)
			}
			n++
		}
		if got := (Timecode{Base: base, Drop: true}).FramesPerDay(); n != day || got != day {
			t.Errorf("base %d: counted %d frames and got %d, want %d", base, n, got, day)
		}
	}
}

type label struct{ h, m, s, f int64 }

// next returns the drop-frame label that follows l.
func (l label) next(base int64) label {
	switch {
	case l.f < base-1:
		return label{l.h, l.m, l.s, l.f + 1}
	case l.s < 59:
		return label{l.h, l.m, l.s + 1, 0}
	case l.m == 59:
		return label{l.h + 1, 0, 0, 0}
	case l.m%10 == 9:
		return label{l.h, l.m + 1, 0, 0}
	}
	return label{l.h, l.m + 1, 0, base / 30 * 2}
}

var labels = map[string]Timecode{
	"00:59:58:17":    {107957, 30, false},
	"01:00:02;05":    {107957, 30, true},
	"01:00:00;00":    {107892, 30, true},
	"10:00:00:00":    {900000, 25, false},
	"00:00:01:007":   {127, 120, false},
	"00:00:01:00042": {48042, 48000, false},
	"00:00:02:00":    {2, 1, false},
}

func TestLabels(t *testing.T) {
	for s, want := range labels {
		if got, err := Parse(s, want.Base); got != want || want.String() != s {
			t.Errorf("%s reads as %#v (%v); %#v prints as %s", s, got, err, want, want)
		}
	}
	if got := (Timecode{Base: 30, Drop: true}).Add(-1).String(); got != "23:59:59;29" {
		t.Errorf("the frame before midnight is %s", got)
	}
}

func TestParseRefuses(t *testing.T) {
	for _, c := range []struct {
		label string
		base  int64
		want  string
	}{
		{"00:01:00;01", 30, "skips this label"},
		{"00:01:00;03", 60, "skips this label"},
		{"00:00:00;00", 25, "no drop-frame"},
		{"00:00:00:25", 25, "0 to 24"},
		{"24:00:00:00", 25, "0 to 23"},
		{"00:00:01.12", 25, "not a timecode"},
		{"00:00:00:00", 0, "not a timecode base"},
	} {
		if _, err := Parse(c.label, c.base); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for s, tc := range labels {
		f.Add(s, tc.Base)
	}
	f.Fuzz(func(t *testing.T, s string, base int64) {
		Timeline{Rate: imf.Rate{Num: base, Den: 1}}.ParseTime(s)
		if tc, err := Parse(s, base); err == nil {
			if again, err := Parse(tc.String(), base); again != tc {
				t.Errorf("%q prints as %s, which reads as %v, %v", s, tc, again, err)
			}
		}
	})
}

func TestTimeline(t *testing.T) {
	pal, ntsc := imf.Rate{Num: 25, Den: 1}, imf.Rate{Num: 60000, Den: 1001}
	ten := Timeline{pal, Timecode{900000, 25, false}, 4500}
	midnight := Timeline{pal, Timecode{2159975, 25, false}, 100}
	half := Timeline{ntsc, Timecode{107892, 30, true}, 0} // base 30 labels pairs of frames
	for _, c := range []struct {
		tl      Timeline
		time    string
		seconds *big.Rat
	}{
		{ten, "10:00:01:05", big.NewRat(6, 5)},
		{ten, "09:59:59:00", big.NewRat(-1, 1)},
		{ten, "30", big.NewRat(6, 5)},
		{ten, "12.5s", big.NewRat(25, 2)},
		{midnight, "00:00:01:00", big.NewRat(2, 1)},
		{half, "01:00:01;00", big.NewRat(1001, 1000)},
		{half, "01:00:01:00", nil},
		{ten, "12.5", nil},
		{ten, "01:01:01.500", big.NewRat(7323, 2)},
		{ten, "10:00:01.12", nil},
		{Timeline{}, "30", nil},
	} {
		got, err := c.tl.ParseTime(c.time)
		if (err != nil) != (c.seconds == nil) || err == nil && got.Cmp(c.seconds) != 0 {
			t.Errorf("%s: got %v, %v; want %v", c.time, got, err, c.seconds)
		}
	}
	if tc, exact, _ := half.Label(61, ntsc); tc.String() != "01:00:01;00" || exact {
		t.Errorf("frame 61 is %s, exact %v", tc, exact)
	}
	if tc, exact, _ := ten.Label(96000, imf.Rate{Num: 48000, Den: 1}); tc.String() != "10:00:02:00" || !exact {
		t.Errorf("sample 96000 is %s, exact %v", tc, exact)
	}
}
