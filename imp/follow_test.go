package imp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/trackfile"
)

// playedAfter adds an input and lists what then plays as "start..end summary".
func playedAfter(t *testing.T, p *Package, input imf.Source, opt AddOptions) ([]string, *testkit.Findings) {
	t.Helper()
	env, found := newEnv()
	r, err := p.Add(t.Context(), input, opt, newDir(t), env)
	testkit.NoError(t, err)
	var played []string
	for e, err := range mustEvents(t, mustOpen(t, r.Dir, Options{}), "").All() {
		testkit.NoError(t, err)
		name, _, _ := strings.Cut(e.Summary(), "~")
		played = append(played, fmt.Sprintf("%s..%s %s", e.Start, e.End, name))
	}
	return played, found
}

func TestFollowCountsFromTheFilesTimecode(t *testing.T) {
	with := Options{With: []string{writeReels(t)}}
	for seed := range uint64(8) {
		reel := []string{"dropped", "tenth", "midnight", "plain"}[seed%4]
		list := "Start,Name\n"
		for n := range int64(reelFrames) {
			list += fmt.Sprintf("%s,frame %d\n", labelAfter(reelStarts[reel], n), n)
		}
		cut := cpltest.RandomCut(rand.New(rand.NewPCG(seed, 1)), reel, "other")
		// Picture that takes the place of as many frames must not get their events.
		cut = append(cut, slices.Concat(cpltest.Shots(reel, 0, 10), cpltest.Shots("other", 10, 20),
			cpltest.Shots(reel, 20, 50)))
		for _, resources := range cut {
			for i := range resources {
				resources[i].Intrinsic = reelFrames
			}
		}
		var want []string
		for i, f := range cpltest.Frames(cut) {
			if f.File == reel {
				want = append(want, fmt.Sprintf("%d..%d frame %d", i, i, f.N))
			}
		}
		inFolder := "DELIVERY/" + strings.ToUpper(reel) + ".MXF"
		name := []string{reel + ".mxf", inFolder, reel, cpltest.ID(reel).Bare()[:6]}[seed/2]
		p := mustOpen(t, loneCut(t, ntsc, cut...), with)
		got, found := playedAfter(t, p, imf.NewSource("qc.csv", []byte(list)), AddOptions{Follow: name})
		if !slices.Equal(got, want) {
			t.Errorf("seed %d: got %q, want %q", seed, got, want)
		}
		finding(t, found, rule.FollowNotPlayed, reel+".mxf", "of 120 events")
		if found.Has(rule.FollowStartUnknown) || found.Has(rule.EventsOutside) {
			t.Errorf("seed %d: the findings are %v", seed, found.Codes())
		}
	}
}

func TestFollowAnAbsentFile(t *testing.T) {
	const feature = "4f2b" // the recut plays 0..1000 of it at 125, and 2000..4000 at 1125
	p := mustOpen(t, testkit.Repo("samples", "recut"), Options{})
	list := imf.NewSource("qc.csv", []byte("Start,End,Name\n05:00:30:00,05:01:30:00,Hum\n"))
	for _, c := range []struct {
		input imf.Source
		opt   AddOptions
		want  string
		rule  *rule.Rule
	}{
		{list, AddOptions{Wrap: format.WrapOptions{Options: format.Options{Start: "05:00:00:00"}}},
			"875..1125 Hum|1125..1375 Hum", nil},
		{imf.NewSource("qc.csv", []byte("Start,Name\n00:00:01:00,Spot\n")), AddOptions{},
			"150..150 Spot", rule.FollowStartUnknown},
		{eventsAt("50 1", "4001..4003"), AddOptions{}, "2251..2253 e0", nil},
		{eventsAt("25 1", "110..120"), AddOptions{EntryPoint: "100"}, "135..145 e0", nil},
		{eventsAt("25 1", "1000..2000"), AddOptions{}, "", rule.FollowNonePlayed},
		{eventsAt("25 1", "4000..4001"), AddOptions{}, "", rule.EventsOutside},
	} {
		c.opt.Follow = feature
		got, found := playedAfter(t, p, c.input, c.opt)
		if strings.Join(got, "|") != c.want {
			t.Errorf("got %q, want %s", got, c.want)
		}
		warnings := slices.DeleteFunc(*found, func(f imf.Finding) bool { return f.Severity == imf.SeverityInfo })
		if c.rule == nil && len(warnings) > 0 || c.rule != nil && !warnings.Has(c.rule) {
			t.Errorf("%s: the warnings are %v", c.want, warnings)
		}
	}
}

func TestFollowRefuses(t *testing.T) {
	p := mustOpen(t, samplePackage, Options{})
	add := func(input imf.Source, opt AddOptions) error {
		_, err := p.Add(t.Context(), input, opt, newDir(t), imf.Env{})
		return err
	}
	events := eventsAt("25 1", "1..2")
	refused(t, add(events, AddOptions{Follow: "reel9.mxf"}), "names no picture track file", "4f2b4513")
	refused(t, add(events, AddOptions{Follow: "bf10d73c"}), "names no picture track file") // it is sound
	refused(t, add(events, AddOptions{Follow: "4"}), "names 2 picture track files")
	refused(t, add(events, AddOptions{Follow: "4f", Duration: "10"}), "as long as it does")

	house := AddOptions{Follow: "4f", Sequence: "{urn:example:cpl}NotesSequence"}
	house.Wrap.Descriptor = trackfile.Descriptor{Schemes: []string{"urn:example:notes"}}
	notes := imf.NewSource("notes.txt", []byte("frame 12: scratch\n"))
	refused(t, add(notes, house), "has no events")
	house.Empty = imf.NewSource("none.txt", []byte("nothing\n"))
	testkit.NoError(t, add(notes, house))
}

func TestFollowAHeldFrame(t *testing.T) {
	held := cpltest.Resource{File: "still", In: 7, Length: 1, Repeats: 500}
	p := mustOpen(t, loneCut(t, rate25, []cpltest.Resource{held}), Options{})
	opt := AddOptions{Follow: cpltest.ID("still").String()}
	r := testkit.Must(p.Add(t.Context(), eventsAt("25 1", "7..8"), opt, newDir(t), imf.Env{}))
	got := eventsTracks(t, r.Dir)[0].Resources
	if len(got) != 1 || got[0].EntryPoint != 7 || got[0].SourceDuration != 1 || got[0].RepeatCount != 500 {
		t.Errorf("the track has %d Resources, and the first is %+v", len(got), got[0])
	}
}

// Base 30 on 24 frames a second, from each place in the cadence.
func TestAPhasedPulldownIsNoJump(t *testing.T) {
	const first = 108000
	segment := func(start, label int64) tlc.Segment {
		item := &tlc.BasicTimecode{Start: label, Base: 30}
		item.Rate = imf.Rate{Num: 30, Den: 1}
		return tlc.Segment{Start: start, Label: &tlc.Label{Items: []tlc.Item{item}}}
	}
	for phase := range int64(4) {
		track := &tlc.Track{EditRate: imf.Rate{Num: 24, Den: 1}}
		for n := range int64(8) {
			track.Segments = append(track.Segments, segment(n, first+(n+phase)*5/4-phase*5/4))
		}
		if start, jumps := firstTimecode(track); start.Frames != first || jumps {
			t.Errorf("phase %d: the start is %s, and jumps is %v", phase, start, jumps)
		}
		track.Segments = append(track.Segments, segment(8, first+11))
		if _, jumps := firstTimecode(track); !jumps {
			t.Errorf("phase %d: a jump of one frame was missed", phase)
		}
	}
}
