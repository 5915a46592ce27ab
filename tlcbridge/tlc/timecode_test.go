package tlc

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func componentSet(class string, length int64) *mxf.Set {
	return mxf.NewSet(class).Put("ComponentLength", mxf.Int(length))
}

func timecodeSet(start, length, base int64, drop bool) *mxf.Set {
	return componentSet("Timecode", length).Put("StartTimecode", mxf.Int(start)).Put("FramesPerSecond", mxf.Int(base)).
		Put("DropFrame", mxf.Bool(drop))
}

func pulldownSet(kind string, length int64, input *mxf.Set) *mxf.Set {
	return componentSet("Pulldown", length).Put("PulldownKind", mxf.Text(kind)).Put("InputSegment", mxf.Refs(input))
}

func sequenceSet(components ...*mxf.Set) *mxf.Set {
	return mxf.NewSet("Sequence").Put("ComponentObjects", mxf.Refs(components...))
}

func timelineTrack(id int64, rate string, components ...*mxf.Set) *mxf.Set {
	return mxf.NewSet("TimelineTrack").Put("TrackID", mxf.Int(id)).Put("EditRate", mxf.Text(rate)).
		Put("TrackSegment", mxf.Refs(sequenceSet(components...)))
}

func packageSet(class string, n byte, tracks ...*mxf.Set) *mxf.Set {
	return mxf.NewSet(class).Put("PackageID", mxf.PackageID(mxf.NewUMID(imf.ID{n}))).
		Put("PackageTracks", mxf.Refs(tracks...))
}

func timecodeFile(tracks ...*mxf.Set) imf.Source {
	return stream(packageSet("MaterialPackage", 1, tracks...))
}

func TestTimecodeTracks(t *testing.T) {
	for _, c := range []struct {
		name, rate string
		components []*mxf.Set
		want, item string
	}{
		{"components and a filler", "25/1", []*mxf.Set{timecodeSet(0, 10, 25, false), componentSet("Filler", 5),
			timecodeSet(7, 0, 25, false), timecodeSet(90000, 20, 25, false)},
			"0+10 00:00:00:00, 15+20 01:00:00:00", "25/1 10"},
		{"drop-frame", "30000/1001", []*mxf.Set{timecodeSet(107957, 1, 30, true)}, "0+1 01:00:02;05", "30000/1001 1"},
		{"non-drop at 29.97", "30000/1001", []*mxf.Set{timecodeSet(107957, 1, 30, false)}, "0+1 00:59:58:17",
			"30000/1001 1"},
		{"base 48000", "48000/1", []*mxf.Set{timecodeSet(172800001, 9, 48000, false)}, "0+9 01:00:00:00001",
			"48000/1 9"},
		{"base 30 at 59.94", "60000/1001", []*mxf.Set{timecodeSet(30, 9, 30, false)}, "0+9 00:00:01:00",
			"30000/1001 5"},
		{"base 25 on sound", "48000/1", []*mxf.Set{timecodeSet(25, 3840, 25, false)}, "0+3840 00:00:01:00", "25/1 2"},
		{"drop-frame on sound", "48000/1", []*mxf.Set{timecodeSet(30, 8008, 30, true)}, "0+8008 00:00:01;00",
			"30000/1001 5"},
		{"unknown length", "25/1", []*mxf.Set{timecodeSet(25, -1, 25, false)}, "0+0 00:00:01:00", "25/1 0"},
		{"2:3 pulldown", "24000/1001", []*mxf.Set{pulldownSet("TwoThreePD", 8, timecodeSet(30, 10, 30, false))},
			"0+8 00:00:01:00", "30000/1001 10"},
		{"a sequence in a pulldown", "24/1",
			[]*mxf.Set{pulldownSet("PALPD", 48,
				sequenceSet(timecodeSet(0, 25, 25, false), timecodeSet(250, 25, 25, false)))},
			"0+24 00:00:00:00, 24+24 00:00:10:00", "25/1 25"},
		{"no drift in a pulldown", "24/1",
			[]*mxf.Set{pulldownSet("TwoThreePD", 7, sequenceSet(timecodeSet(0, 3, 30, false),
				timecodeSet(30, 3, 30, false), timecodeSet(60, 3, 30, false)))},
			"0+2 00:00:00:00, 2+3 00:00:01:00, 5+2 00:00:02:00", "30/1 3"},
		{"one-to-one pulldown", "24/1", []*mxf.Set{pulldownSet("OneToOnePAL", 8, timecodeSet(25, 8, 25, false))},
			"0+8 00:00:01:00", "24/1 8"},
	} {
		env, found := testkit.Env("")
		tracks := testkit.Must(ReadTimecode(timecodeFile(timelineTrack(1, c.rate, c.components...)), Options{}, env))
		item := tracks[0].Segments[0].Label.Items[0].(*BasicTimecode)
		testkit.NoError(t, CheckTracks(tracks, CheckOptions{}, env))
		got := fmt.Sprint(item.Rate, " ", valueOf(item.Duration))
		if outline(tracks[0]) != c.want || got != c.item || len(*found) != 1+strings.Count(c.name, "drift") {
			t.Errorf("%s: %s with an item of %s; %v", c.name, outline(tracks[0]), got, *found)
		}
	}
}

func TestTimecodeOnSound(t *testing.T) {
	sound := func() *mxf.Set { return timelineTrack(1, "48000/1", timecodeSet(0, 48000, 24, false)) }
	for want, src := range map[string]imf.Source{
		"24/1 true":        timecodeFile(sound()),
		"24000/1001 false": timecodeFile(sound(), timelineTrack(2, "24000/1001")),
	} {
		env, found := testkit.Env("")
		item := testkit.Must(ReadTimecode(src, Options{}, env))[0].Segments[0].Label.Items[0]
		if got := fmt.Sprint(RateOf(item), " ", found.Has(rule.TLCRateAssumed)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// In 2:3 pulldown the film frames A, B, C and D last 2, 3, 2 and 3 fields.
func TestPulldownPhase(t *testing.T) {
	fields := []int64{2, 3, 2, 3}
	for phase := range int64(4) {
		pulldown := pulldownSet("TwoThreePD", 12, timecodeSet(30, 15, 30, false)).Put("PhaseFrame", mxf.Int(phase))
		env, found := testkit.Env("")
		track := testkit.Must(ReadTimecode(timecodeFile(timelineTrack(1, "24000/1001", pulldown)), Options{}, env))[0]
		field := []int64{0, 0, 1, 1}[phase] // C and D begin on a second field
		for frame := range int64(12) {
			want := fmt.Sprintf("00:00:01:%02d", field/2)
			if got := labelOn(track, frame); got != want {
				t.Errorf("phase %d, frame %d: got %s, want %s", phase, frame, got, want)
			}
			field += fields[(phase+frame)%4]
		}
		if len(track.Segments) > 2 || len(*found) != 1 {
			t.Errorf("phase %d: %s; %v", phase, outline(track), *found)
		}
	}
}

func TestPhaseOutsideTheCadenceIsReported(t *testing.T) {
	for kind, want := range map[string]bool{"TwoThreePD": true, "OneToOneNTSC": false} {
		pulldown := pulldownSet(kind, 8, timecodeSet(30, 10, 30, false)).Put("PhaseFrame", mxf.Int(4))
		env, found := testkit.Env("")
		testkit.Must(ReadTimecode(timecodeFile(timelineTrack(1, "24000/1001", pulldown)), Options{}, env))
		if found.Has(rule.TLCPulldownPhase) != want {
			t.Errorf("%s: %v", kind, *found)
		}
	}
}

func TestBaseThatCannotCountItsTrack(t *testing.T) {
	for _, c := range []struct {
		rate  string
		base  int64
		warns bool
	}{
		{"24/1", 25, true}, {"24000/1001", 30, true}, {"50/1", 30, true},
		{"30000/1001", 30, false}, {"50/1", 25, false}, {"25/1", 50, false}, {"48000/1", 25, false},
	} {
		env, found := testkit.Env("")
		src := timecodeFile(timelineTrack(1, c.rate, timecodeSet(0, 100, c.base, false)))
		testkit.Must(ReadTimecode(src, Options{}, env))
		if found.Has(rule.TLCTimecodeBase) != c.warns {
			t.Errorf("base %d at %s: %v", c.base, c.rate, *found)
		}
	}
}

func TestTapeIsCutToTheClip(t *testing.T) {
	for _, c := range []struct {
		choice, want string
		start        int64
		tape         []*mxf.Set
	}{
		{"", "86400+100 01:00:00:00", 86400, []*mxf.Set{timecodeSet(0, 2073600, 24, false)}},
		{"source", "0+2073600 00:00:00:00", 86400, []*mxf.Set{timecodeSet(0, 2073600, 24, false)}},
		{"", "48+100 00:00:02:00", 48, []*mxf.Set{timecodeSet(0, -1, 24, false)}},
		{"", "24+36 00:00:10:14, 60+64 00:00:20:00", 24, []*mxf.Set{timecodeSet(0, 10, 24, false),
			timecodeSet(240, 50, 24, false), timecodeSet(480, 500, 24, false), timecodeSet(0, 9, 24, false)}},
		{"", "26+2 00:00:01:02, 28+98 00:00:01:05", 26,
			[]*mxf.Set{pulldownSet("TwoThreePD", 800, timecodeSet(0, 1000, 30, false))}},
		{"", "0+10 00:00:00:00", 50, []*mxf.Set{timecodeSet(0, 10, 24, false)}},
	} {
		clip := timelineTrack(1, "24/1", componentSet("SourceClip", 100).Put("StartPosition", mxf.Int(c.start)).
			Put("SourcePackageID", mxf.PackageID(mxf.NewUMID(imf.ID{2}))))
		clip.Child("TrackSegment").Put("ComponentLength", mxf.Int(100))
		src := stream(packageSet("MaterialPackage", 1, clip),
			packageSet("SourcePackage", 2, timelineTrack(1, "24/1", c.tape...)))
		track := testkit.Must(ReadTimecode(src, Options{Package: c.choice}, imf.Env{}))[0]
		if outline(track) != c.want || track.Origin != c.start {
			t.Errorf("got %s from %d, want %s", outline(track), track.Origin, c.want)
		}
	}
}

// An OP-Atom clip that starts some way into its tape.
func TestPackageChoice(t *testing.T) {
	clip := func(to byte, start int64) *mxf.Set {
		return timelineTrack(2, "25/1", componentSet("SourceClip", 100).Put("StartPosition", mxf.Int(start)).
			Put("SourcePackageID", mxf.PackageID(mxf.NewUMID(imf.ID{to}))))
	}
	file := func(material ...*mxf.Set) imf.Source {
		return stream(
			packageSet("SourcePackage", 4, timelineTrack(1, "25/1", timecodeSet(25, 9, 25, false))),
			packageSet("SourcePackage", 3, timelineTrack(1, "25/1", timecodeSet(0, 2160000, 25, false)).
				Put("Origin", mxf.Int(4))).Put("PackageName", mxf.Text("Tape")),
			packageSet("SourcePackage", 2, clip(3, 1239000)),
			packageSet("MaterialPackage", 1, append(material, clip(2, 300))...))
	}
	both := file(timelineTrack(1, "25/1", timecodeSet(0, 100, 25, false)))
	for _, c := range []struct {
		src                imf.Source
		choice, want, from string
	}{
		{both, "", "00:00:00:00", "material package 1"},
		{file(), "", "13:46:12:04", `source package 3 "Tape"`},
		{both, "source", "13:46:12:04", "source package 3"},
		{both, "Tape", "13:46:12:04", "source package 3"},
		{both, "2", "00:00:01:00", "source package 2"},
		{both, mxf.NewUMID(imf.ID{4}).String(), "00:00:01:00", "source package 2"},
	} {
		env, found := testkit.Env("")
		track := testkit.Must(ReadTimecode(c.src, Options{Package: c.choice}, env))[0]
		got := testkit.Must(Advance(track.Segments[0].Label.Items[0], track.Origin-track.Segments[0].Start)).String()
		if got != c.want || !found.Has(rule.TLCPackage) || !strings.Contains((*found)[0].Message, c.from) {
			t.Errorf("%q: time zero is %s; %v", c.choice, got, *found)
		}
	}
	if tracks := testkit.Must(ReadTimecode(both, Options{Package: "all"}, imf.Env{})); len(tracks) != 3 {
		t.Errorf("all: %d tracks", len(tracks))
	}
	_, err := ReadTimecode(both, Options{Package: "Reel"}, imf.Env{})
	wantError(t, err, `source package 3 "Tape"`)
}

func TestTimecodesOfTheCorpus(t *testing.T) {
	table := testkit.Must(os.ReadFile(testkit.Corpus(t, "mxf", "expected.tsv")))
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")
	listed := regexp.MustCompile(`^(MP|SP|inside).*start=(\d+)\((.*)\) base=(\d+) drop=(\d) dur=(\d+)$`)
	for _, row := range rows[1:] {
		cells := strings.Split(row, "\t")
		name, ffprobe, timecodes := cells[0], cells[2], cells[14]
		src := testkit.Source(t, testkit.Corpus(t, "mxf", name))
		tracks, err := ReadTimecode(src, Options{}, imf.Env{})
		if timecodes == "-" || err != nil {
			if timecodes != "-" || !errors.Is(err, ErrNoTracks) {
				t.Errorf("%s: %v", name, err)
			}
			continue
		}
		// ffprobe gives the frames as many digits as the base needs, even one.
		zero := testkit.Must(Advance(tracks[0].Segments[0].Label.Items[0], tracks[0].Origin)).String()
		if ffprobe != "-" && zero != ffprobe && zero != ffprobe+"0" {
			t.Errorf("%s starts at %s, and for ffprobe at %s", name, zero, ffprobe)
		}
		for entry := range strings.SplitSeq(timecodes, " | ") {
			want := listed.FindStringSubmatch(entry)
			choice := map[string]string{"MP": "material", "SP": "source"}[want[1]]
			s := testkit.Must(ReadTimecode(src, Options{Package: choice}, imf.Env{}))[0].Segments[0]
			item, length := s.Label.Items[0].(*BasicTimecode), s.Duration
			if want[1] == "inside" {
				length = item.Duration
			}
			got := fmt.Sprint(item.Start, item.Base, item.Drop, valueOf(length))
			if got != fmt.Sprint(want[2], " ", want[4], " ", want[5] == "1", " ", want[6]) ||
				item.Base < 100 && item.String() != want[3] {
				t.Errorf("%s: got %s (%s), want %s", name, got, item, entry)
			}
		}
	}
}
