package cpl

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

func diffOf(t testing.TB, old, cut *Playlist, track string) []TrackDiff {
	t.Helper()
	diffs, err := cut.Diff(old, DiffOptions{Track: track})
	testkit.NoError(t, err)
	return diffs
}

func TestDiff(t *testing.T) {
	old := cutOf(t, pal, cpltest.Shots("p", 0, 100))
	for name, c := range map[string]struct {
		cut       segments
		want      []Change
		new, gone int64
	}{
		"other Segments": {segments{cpltest.Shots("p", 0, 30, 30, 40), cpltest.Shots("p", 40, 100)}, nil, 0, 0},
		"head and tail":  {segments{cpltest.Shots("p", 10, 95)}, nil, 0, 15},
		"a lift": {
			segments{cpltest.Shots("p", 0, 20, 45, 100)}, []Change{{ChangeJoin, 20, 20, 20, 45, 25}}, 0, 25,
		},
		"handles": {segments{cpltest.Shots("p", 0, 110)}, []Change{{ChangeNew, 100, 110, 100, 100, 0}}, 10, 0},
		"a replacement": {
			segments{cpltest.Shots("p", 0, 20), cpltest.Shots("q", 0, 7), cpltest.Shots("p", 30, 100)},
			[]Change{{ChangeNew, 20, 27, 20, 30, 10}}, 7, 10,
		},
		"a move": {
			segments{cpltest.Shots("p", 0, 20, 50, 100, 20, 45)},
			[]Change{{ChangeJoin, 20, 20, 20, 50, 5}, {ChangeJoin, 70, 70, 100, 20, 0}}, 0, 5,
		},
	} {
		got := diffOf(t, old, cutOf(t, pal, c.cut...), "")[0]
		if !slices.Equal(got.Changes, c.want) || got.New != c.new || got.Gone != c.gone {
			t.Errorf("%s: got %+v, want %v with %d new and %d gone", name, got, c.want, c.new, c.gone)
		}
	}
}

func soundTrack(name string, s ...[]cpltest.Resource) cpltest.Track {
	return cpltest.Track{Name: name, Element: cpltest.Audio, Rate: sampled, Segments: s}
}

func TestDiffPairsSoundTracks(t *testing.T) {
	sound := func(name, file string) cpltest.Track {
		return soundTrack(name, slices.Concat(cpltest.Shots("silence", 0, 8000), cpltest.Shots(file, 0, 40000)))
	}
	with := func(tracks ...cpltest.Track) *Playlist {
		return read(t, cpltest.Composition(pal, append(tracks, cpltest.Picture(cpltest.Shots("p", 0, 25)))...))
	}
	names := map[imf.ID]string{{}: "-"}
	for _, name := range []string{"a", "b", "c", "d"} {
		names[cpltest.ID(name)] = name
	}
	for want, cuts := range map[string][2]*Playlist{
		"a>b +40000 -40000":        {with(sound("a", "en")), with(sound("b", "fr"))},
		"->b +48000 -0, a>a +0 -0": {with(sound("a", "en")), with(sound("b", "fr"), sound("a", "en"))},
		"b>c +0 -0, a>d +0 -0": {
			with(sound("a", "en"), sound("b", "fr")), with(sound("c", "fr"), sound("d", "en")),
		},
		"b>b +0 -0, a>- +0 -48000":     {with(sound("a", "en"), sound("b", "fr")), with(sound("b", "fr"))},
		"->c +48000 -0, a>d +0 -0":     {with(sound("a", "en")), with(sound("c", "fr"), sound("d", "en"))},
		"a>- +0 -48000, b>- +0 -48000": {with(sound("a", "en"), sound("b", "fr")), with()},
	} {
		var got []string
		for _, d := range diffOf(t, cuts[0], cuts[1], "Audio") {
			got = append(got, fmt.Sprintf("%s>%s +%d -%d", names[d.OldTrack], names[d.Track], d.New, d.Gone))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestDiffPlacesSoundThatFallsShortOfItsSegment(t *testing.T) {
	picture := cpltest.Picture(cpltest.Shots("p", 0, 25), cpltest.Shots("p", 25, 50))
	with := func(second ...int64) *Playlist {
		sound := soundTrack("sound", cpltest.Shots("s", 0, 1000), cpltest.Shots("s", second...))
		return read(t, cpltest.Composition(pal, picture, sound))
	}
	got := diffOf(t, with(1000, 2000), with(1000, 1500, 1600, 2000), soundID.Bare()[:8])
	want := []Change{{ChangeJoin, 48500, 48500, 48500, 48600, 100}}
	if len(got) != 1 || !slices.Equal(got[0].Changes, want) {
		t.Errorf("got %+v, want %v", got, want)
	}
}

func TestDiffSeesEitherEye(t *testing.T) {
	text := stereo(t, cpltest.Composition(pal, cpltest.Picture(cpltest.Shots("p", 80, 90))))
	old := read(t, text)
	if got := diffOf(t, old, old, "")[0]; got.New != 0 || got.Gone != 0 {
		t.Errorf("the same pair gives %+v", got)
	}
	cut := read(t, sub(t, text, `(RightEye.*?<TrackFileId>)[^<]*`, "${1}"+cpltest.ID("other").String()))
	if got := diffOf(t, old, cut, "")[0]; got.New != 10 || got.Gone != 10 {
		t.Errorf("another right eye gives %+v", got)
	}
}

func TestDiffTakesCutsOfTwoRates(t *testing.T) {
	got := diffOf(t, cutOf(t, imf.Rate{Num: 50, Den: 1}, cpltest.Shots("p", 0, 99)),
		cutOf(t, pal, cpltest.Shots("q", 0, 50)), "")[0]
	if got.EditRate.Num != 50 || got.New != 100 || got.Gone != 99 {
		t.Errorf("got %+v", got)
	}
}

func TestDiffRefuses(t *testing.T) {
	old := read(t, programme())
	add(t, old, whole("a", pal), AddOptions{})
	_, err := old.Diff(old, DiffOptions{Track: "events"})
	refused(t, err, "neither picture nor sound")
	_, err = old.Diff(old, DiffOptions{Track: "nothing"})
	refused(t, err, "names no track")
	_, err = cutOf(t, pal, []cpltest.Resource{{File: "p", Length: 5, Repeats: 1e12}}).Diff(old, DiffOptions{})
	refused(t, err, "past the limit of 1048576 Resources")
}
