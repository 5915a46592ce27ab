package cpl

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/trackfile"
)

func emptyFile(d trackfile.Descriptor) (TrackFile, error) { return trackFile("empty", d), nil }

func cutOf(t testing.TB, rate imf.Rate, s ...[]cpltest.Resource) *Playlist {
	return read(t, cpltest.Composition(rate, cpltest.Picture(s...)))
}

func conform(t testing.TB, cut, old *Playlist) ([]Match, testkit.Findings) {
	t.Helper()
	env, found := testkit.Env("conform")
	matches, err := cut.Conform(old, ConformOptions{Empty: emptyFile}, env)
	testkit.NoError(t, err)
	clean(t, cut)
	return matches, *found
}

func TestConform(t *testing.T) {
	// The old cut is frames 0-60 and 70-160 of its file.
	old := read(t, programme())
	id := add(t, old, whole("a", pal), AddOptions{}).ID
	cut := cutOf(t, pal, cpltest.Shots("p", 100, 120, 50, 75),
		append(cpltest.Shots("p", 75, 80), cpltest.Resource{File: "p", In: 5, Length: 2, Repeats: 900}))
	matches, found := conform(t, cut, old)
	track := cut.track(id)
	got, want := layout(track), "media 25/1 0:90+20 0:50+10 0:0+10 0:60+5 1:65+5 1:5+2x900"
	if got != want || len(found) > 0 {
		t.Errorf("got %s with %v, want %s", got, found, want)
	}
	if want := []Match{{0, 90, 20}, {20, 50, 10}, {40, 60, 10}, {50, 5, 2}}; !slices.Equal(matches[:4], want) {
		t.Errorf("got %v, want %v", matches[:4], want)
	}
	a, empty := track.Resources[0], track.Resources[2]
	if a.TrackFileID != cpltest.ID("a") || string(a.Hash) != "twenty bytes of hash" ||
		empty.TrackFileID != cpltest.ID("empty") {
		t.Errorf("the files are %+v and %+v", a, empty)
	}

	before := layout(track)
	if _, found := conform(t, cut, old); layout(cut.track(id)) != before || !found.Has(rule.ConformReplaced) {
		t.Errorf("a second time gives %s with %v", layout(cut.track(id)), found)
	}
	if _, found := conform(t, cutOf(t, pal, cpltest.Shots("q", 0, 9)), old); !found.Has(rule.ConformNoPicture) {
		t.Errorf("other picture gives %v", found)
	}
	pair := read(t, stereo(t, cpltest.Composition(pal, cpltest.Picture(cpltest.Shots("p", 80, 90)))))
	conform(t, pair, old)
	if layout(pair.track(id)) != "media 25/1 0:70+10" {
		t.Errorf("a stereoscopic cut gives %s", layout(pair.track(id)))
	}
	// The eye plays frames 80 to 90, and its Resource the last six of those.
	part := read(t, sub(t, stereo(t, cpltest.Composition(pal, cpltest.Picture(cpltest.Shots("p", 80, 90)))),
		`<IntrinsicDuration>.*?</SourceDuration>`,
		`<IntrinsicDuration>10</IntrinsicDuration><EntryPoint>4</EntryPoint>`))
	_, err := part.Conform(old, ConformOptions{}, imf.Env{})
	testkit.NoError(t, err)
	if layout(part.track(id)) != "media 25/1 0:74+6" {
		t.Errorf("a part of a stereoscopic pair gives %s", layout(part.track(id)))
	}
	twice := cutOf(t, pal, cpltest.Shots("p", 20, 30, 0, 10, 0, 10))
	add(t, twice, whole("a", pal), AddOptions{})
	if _, found := conform(t, cutOf(t, pal, cpltest.Shots("p", 5, 10)), twice); !found.Has(rule.ConformAmbiguous) {
		t.Errorf("picture used twice gives %v", found)
	}
}

func TestConformKeepsInserts(t *testing.T) {
	old := cutOf(t, pal, cpltest.Shots("p", 0, 100))
	id := add(t, old, whole("a", pal), AddOptions{}).ID
	// The titles are replaced, and 20 frames give way to 5.
	cut := cutOf(t, pal, cpltest.Shots("q", 0, 10),
		slices.Concat(cpltest.Shots("p", 10, 40), cpltest.Shots("q", 10, 15), cpltest.Shots("p", 60, 100)))
	_, err := cut.Conform(old, ConformOptions{Empty: emptyFile, Inserts: KeepInserts}, imf.Env{})
	testkit.NoError(t, err)
	if got, want := layout(cut.track(id)), "media 25/1 0:0+10 1:10+30 1:0+5 1:60+40"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	aligned, err := cut.Align(old, ClearInserts, imf.Env{})
	testkit.NoError(t, err)
	if !slices.Equal(aligned.Inserts, []Match{{0, 0, 10}}) ||
		!slices.Equal(aligned.Matches, []Match{{10, 10, 30}, {45, 60, 40}}) {
		t.Errorf("got %+v", aligned)
	}
	_, err = cut.Align(old, "some", imf.Env{})
	refused(t, err, "keep or clear")
}

func TestConformCarriesRelationships(t *testing.T) {
	sound := func(name, file string) cpltest.Track {
		return cpltest.Track{Name: name, Element: cpltest.Audio, Segments: segments{cpltest.Shots(file, 0, 10)}}
	}
	picture := cpltest.Picture(cpltest.Shots("p", 0, 10))
	renamed := picture
	renamed.Name = "new picture"
	for name, c := range map[string]struct {
		old, cut []cpltest.Track
		want     string
		notes    []string
	}{
		"by id":   {nil, []cpltest.Track{sound("other", "s"), sound("sound", "t")}, "sound", nil},
		"by file": {nil, []cpltest.Track{sound("french", "t"), sound("english", "s")}, "english", nil},
		"by kind": {nil, []cpltest.Track{sound("remix", "t")}, "remix", []string{rule.ConformRelated.Code}},
		"in doubt": {
			[]cpltest.Track{sound("french", "f")}, []cpltest.Track{sound("remix", "t")}, "new picture",
			[]string{rule.CPLRelationshipDropped.Code},
		},
		"with nothing": {nil, nil, "new picture", []string{rule.CPLRelationshipDropped.Code}},
	} {
		old := read(t, cpltest.Composition(pal, append(c.old, picture, sound("sound", "s"))...))
		first := add(t, old, whole("a", pal), AddOptions{Relationships: []Relationship{{Track: soundID}}}).ID
		second := add(t, old, whole("b", film),
			AddOptions{Relationships: []Relationship{{first, "urn:x:a"}, {pictureID, "urn:x:b"}}}).ID
		// The foreign child's prefix is declared on the old root only.
		text := sub(t, string(old.Bytes()), `</te:TrackRelationship>`, `$0<x:Note kind="y:z">kept <x:b/></x:Note>`)
		old = read(t, sub(t, text, `xmlns:cc`, `xmlns:x="urn:x" xmlns:y="urn:y" $0`))

		cut := read(t, cpltest.Composition(pal, append(c.cut, renamed)...))
		_, found := conform(t, cut, old)
		got := slices.Concat(cut.track(first).Relationships, cut.track(second).Relationships)
		want := []Relationship{
			{cpltest.ID(c.want), Describes}, {first, "urn:x:a"}, {cpltest.ID("new picture"), "urn:x:b"},
		}
		if !slices.Equal(got, want) || !slices.Equal(found.Codes(), c.notes) {
			t.Errorf("%s: got %v with %v, want %v", name, got, found, want)
		}
		for _, want := range []string{`xmlns:x="urn:x" xmlns:y="urn:y"`, `<x:Note kind="y:z">kept <x:b/></x:Note>`} {
			if !strings.Contains(string(cut.Bytes()), want) {
				t.Errorf("%s: the new cut lacks %s", name, want)
			}
		}
	}
}

// tenFrames is sound for ten frames at 29.97, where five have 8008 samples.
var tenFrames = cpltest.Track{
	Name: "sound", Element: cpltest.Audio, Rate: sampled, Segments: segments{cpltest.Shots("s", 0, 16016)},
}

func americanCut(t testing.TB, edges ...int64) *Playlist {
	return read(t, cpltest.Composition(ntsc, cpltest.Picture(cpltest.Shots("p", edges...)), tenFrames))
}

func TestConformCountsPicturesWhereSamplesDoNotFit(t *testing.T) {
	old, clips := americanCut(t, 0, 10), []Clip{{File: trackFile("a", daily(sampled)), EntryPoint: ntsc.Seconds(5)}}
	media := add(t, old, clips, AddOptions{Sequence: Media}).ID
	custom := add(t, old, clips, AddOptions{Element: Element{"urn:x", "NotesSequence"}}).ID
	for _, c := range []struct {
		cut           *Playlist
		media, custom string
	}{
		{
			americanCut(t, 5, 10, 0, 5), "media 48000/1 0:16016+8008 0:8008+8008",
			"custom 48000/1 0:16016+8008 0:8008+8008",
		},
		{americanCut(t, 3, 10, 0, 3), "generic 30000/1001 0:8+7 0:5+3", "custom 30000/1001 0:8+7 0:5+3"},
		{americanCut(t, 1, 6, 1, 6), "generic 30000/1001 0:6+5x2", "custom 30000/1001 0:6+5x2"},
		{cutOf(t, ntsc, cpltest.Shots("p", 0, 10)), "generic 30000/1001 0:5+10", "custom 48000/1 0:8008+16016"},
	} {
		_, found := conform(t, c.cut, old)
		a, b := layout(c.cut.track(media)), layout(c.cut.track(custom))
		if a != c.media || b != c.custom || found.Has(rule.ConformRate) != strings.HasPrefix(a, "generic") {
			t.Errorf("got %s and %s with %v, want %s and %s", a, b, found, c.media, c.custom)
		}
	}
}

func TestConformRefuses(t *testing.T) {
	old, offFrame := americanCut(t, 0, 10), americanCut(t, 0, 10)
	add(t, old, whole("a", sampled), AddOptions{Sequence: Media})
	add(t, offFrame, []Clip{{File: trackFile("a", daily(sampled)), EntryPoint: sampled.Seconds(1)}},
		AddOptions{Sequence: Media})
	var scattered []int64
	for i := range int64(400) {
		scattered = append(scattered, 10*i, 10*i+5)
	}
	fine := cutOf(t, pal, cpltest.Shots("p", scattered...))
	add(t, fine, whole("a", pal), AddOptions{})
	several := fine.Clone()
	add(t, several, whole("b", pal), AddOptions{})
	for want, c := range map[string][2]*Playlist{
		"the new tracks would be past": {
			cutOf(t, pal, []cpltest.Resource{{File: "p", Length: 4000, Repeats: 70}}), several,
		},
		"no Timed Events track":               {americanCut(t, 0, 10), americanCut(t, 0, 10)},
		"the rate 25/1 and the old one 30000": {cutOf(t, pal, cpltest.Shots("p", 0, 10)), old},
		"starts or ends between two":          {americanCut(t, 3, 10, 0, 3), offFrame},
		"has no main image":                   {read(t, cpltest.Composition(ntsc, tenFrames)), old},
		"past the limit of 1048576 Resources": {
			cutOf(t, ntsc, []cpltest.Resource{{File: "p", Length: 5, Repeats: 1e12}}), old,
		},
		"past the limit of 100000 Resources": {
			cutOf(t, pal, []cpltest.Resource{{File: "p", Length: 4000, Repeats: 200}}), fine,
		},
		"two Sequences in one Segment": {
			americanCut(t, 0, 10), read(t, sub(t, string(old.Bytes()), `<tes:.*</tes:\w*>`, `$0$0`)),
		},
		"does not describe this Resource's tra": {
			americanCut(t, 0, 10), read(t, sub(t, string(old.Bytes()), `<r0:.*</r0:\w*>`, ``)),
		},
	} {
		before := string(c[0].Bytes())
		_, err := c[0].Conform(c[1], ConformOptions{Empty: emptyFile}, imf.Env{})
		refused(t, err, want)
		if string(c[0].Bytes()) != before {
			t.Errorf("%s: the CPL changed", want)
		}
	}
	_, err := americanCut(t, 0, 5, 20, 25).Conform(old, ConformOptions{}, imf.Env{})
	refused(t, err, "ConformOptions.Empty")
}

// framesOf returns what a track plays in each frame of its composition.
func framesOf(t *Track, perFrame int64) []string {
	var frames []string
	for _, r := range t.Resources {
		for n := int64(0); n < r.SourceDuration*r.RepeatCount; n += perFrame {
			if r.TrackFileID == cpltest.ID("empty") {
				frames = append(frames, "")
			} else {
				frames = append(frames, fmt.Sprint(r.TrackFileID.Bare()[:4], "@", r.EntryPoint+n%r.SourceDuration))
			}
		}
	}
	return frames
}

// Each cut is conformed from the one before, so old tracks come to have repeats,
// several files and empty stretches of their own.
func TestConformAgreesWithFrameByFrameModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 80 {
		s := cpltest.RandomCut(rng, "p", "q")
		old, rate := cutOf(t, pal, s...), []imf.Rate{pal, ms, film}[rng.IntN(3)]
		clips := []Clip{
			{trackFile("a", daily(rate)), pal.Seconds(rng.Int64N(9)), pal.Seconds(1 + rng.Int64N(old.Duration))},
		}
		if clips[0].Duration.Cmp(big.NewRat(old.Duration, 25)) < 0 {
			clips = append(clips, whole("b", rate)...)
		}
		track := add(t, old, clips, AddOptions{})
		perFrame, _, _ := pal.Floor(1, track.EditRate)
		for range 3 {
			next := cpltest.RandomCut(rng, "p", "q", "p", "r")
			cut := cutOf(t, pal, next...)
			conform(t, cut, old)
			before, want := framesOf(old.track(track.ID), perFrame), []string{}
			for _, origin := range cpltest.Origins(cpltest.Frames(s), cpltest.Frames(next)) {
				want = append(want, "")
				if origin >= 0 {
					want[len(want)-1] = before[origin]
				}
			}
			if got := framesOf(cut.track(track.ID), perFrame); !slices.Equal(got, want) {
				t.Fatalf("from %v to %v\ngot  %q\nwant %q", s, next, got, want)
			}
			old, s = cut, next
		}
	}
}
