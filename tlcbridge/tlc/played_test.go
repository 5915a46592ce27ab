package tlc

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// labelOn returns the label of an edit unit counted from time zero, or "".
func labelOn(t *Track, unit int64) string {
	position := unit + t.Origin
	for _, s := range t.Segments {
		if s.Start <= position && (s.Duration == nil || position < s.end()) {
			return testkit.Must(s.Label.Between(new(big.Rat), t.EditRate.Seconds(position-s.Start), nil)).String()
		}
	}
	return ""
}

func clipSet(to byte, start, length int64) *mxf.Set {
	return componentSet("SourceClip", length).Put("StartPosition", mxf.Int(start)).Put("SourceTrackID", mxf.Int(1)).
		Put("SourcePackageID", mxf.PackageID(mxf.NewUMID(imf.ID{to})))
}

func labelTrackSet(segments ...any) *mxf.Set {
	var w setWriter
	return w.tracks(readXML(trackXML(9, segments...)))[0]
}

func TestLabelsFollowTheCuts(t *testing.T) {
	filler := func(length int64) *mxf.Set { return componentSet("Filler", length) }
	for _, c := range []struct {
		name, rate string
		clips      []*mxf.Set
		want       string
	}{
		{"two cuts", "25/1", []*mxf.Set{clipSet(2, 0, 50), clipSet(2, 200, 50)},
			"25/1 0+50 01:00:00:00, 50+50 02:00:00:00"},
		{"backwards, repeated and across a gap", "25/1", []*mxf.Set{clipSet(2, 210, 5), filler(5), clipSet(2, 90, 120)},
			"25/1 0+5 02:00:00:10, 10+10 01:00:03:15, 120+10 02:00:00:00"},
		{"an edit that cuts nothing", "25/1", []*mxf.Set{clipSet(2, 10, 5), clipSet(2, 15, 5)},
			"25/1 0+10 01:00:00:10"},
		{"two sources", "25/1", []*mxf.Set{clipSet(2, 0, 5), clipSet(3, 1, 5)},
			"25/1 0+5 01:00:00:00 | 25/1 5+5 03:00:00:01"},
		{"through a package with cuts of its own", "25/1", []*mxf.Set{clipSet(4, 5, 10)},
			"25/1 0+5 02:00:00:05, 5+5 01:00:00:00"},
		{"inside an edit unit", "50/1", []*mxf.Set{clipSet(2, 0, 3), clipSet(2, 401, 5)},
			"50/1 0+3 01:00:00:00, 3+1 02:00:00:00, 4+4 02:00:00:01"},
		{"a pulldown counts in its source's frames", "24/1",
			[]*mxf.Set{filler(24), pulldownSet("PALPD", 24, clipSet(4, 10, 25))}, "25/1 25+10 01:00:00:00"},
		{"one clip moves only the origin", "25/1", []*mxf.Set{filler(0), clipSet(2, 200, 5)},
			"25/1 0+100 01:00:00:00, 200+100 02:00:00:00"},
	} {
		src := stream(
			packageSet("MaterialPackage", 1, timelineTrack(1, c.rate, c.clips...)),
			packageSet("SourcePackage", 2,
				labelTrackSet(segmentXML(0, 100, timecodeXML(90000)), segmentXML(200, 100, timecodeXML(180000)))),
			packageSet("SourcePackage", 3, labelTrackSet(segmentXML(0, 100, timecodeXML(270000)))),
			packageSet("SourcePackage", 4, timelineTrack(1, "25/1", clipSet(2, 200, 10), clipSet(2, 0, 10))))
		for _, choice := range []string{"", "source"} {
			tracks := testkit.Must(Read(src, KLV, Options{Package: choice}, imf.Env{}))
			var got []string
			for _, track := range through(tracks, MXF) {
				got = append(got, fmt.Sprint(track.EditRate, " ", outline(track)))
			}
			if strings.Join(got, " | ") != c.want {
				t.Errorf("%s: got %q, want %s", c.name, got, c.want)
			}
		}
	}
}

func TestCutsInTheXMLForm(t *testing.T) {
	id := mxf.NewUMID(imf.ID{2})
	clip := func(start int) string {
		return el("SourceClip", el("ComponentLength", 5), el("StartPosition", start), el("SourcePackageID", id))
	}
	picture := el("TimelineTrack", el("EditRate", "25/1"),
		el("TrackSegment", el("Sequence", el("StructuralComponents", clip(20), clip(0)))))
	labels := trackXML(1, segmentXML(0, 30, timecodeXML(0)), segmentXML(40, 5, timecodeXML(0)))
	src := dms(el("MaterialPackage", el("PackageTracks", picture)),
		el("SourcePackage", el("PackageID", id), el("PackageTracks", labels)))
	env, found := testkit.Env("")
	got := outline(testkit.Must(Read(src, XML, Options{}, env))[0])
	if got != "0+5 00:00:00:20, 5+5 00:00:00:00" || !found.Has(rule.TLCNotPlayed) {
		t.Errorf("got %s; %v", got, *found)
	}
}

// Each film frame of a shuffled tape keeps the video frame in which it begins.
func TestEveryFrameOfACutPulldown(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var clips []*mxf.Set
	var want []string
	for range 50 {
		start, length := random.Int64N(700), 1+random.Int64N(12)
		clips = append(clips, clipSet(2, start, length))
		for frame := start; frame < start+length; frame++ {
			want = append(want, timecode.Timecode{Frames: 1790 + frame*5/4, Base: 30, Drop: true}.String())
		}
	}
	tape := timelineTrack(1, "24000/1001", pulldownSet("TwoThreePD", 800, timecodeSet(1790, 1000, 30, true)))
	src := stream(packageSet("MaterialPackage", 1, timelineTrack(1, "24000/1001", clips...)),
		packageSet("SourcePackage", 2, tape))
	track := through(testkit.Must(ReadTimecode(src, Options{}, imf.Env{})), XML)[0]
	for frame, label := range append(want, "") {
		if got := labelOn(track, int64(frame)); got != label {
			t.Fatalf("frame %d: got %q, want %q", frame, got, label)
		}
	}
}

func TestCutsThatGoRoundOrMultiply(t *testing.T) {
	labels := func(n byte) *mxf.Set {
		return packageSet("SourcePackage", n, labelTrackSet(segmentXML(0, 9, timecodeXML(0))))
	}
	plays := func(class string, n byte, clips ...*mxf.Set) *mxf.Set {
		return packageSet(class, n, timelineTrack(1, "25/1", clips...))
	}
	round := stream(plays("MaterialPackage", 1, clipSet(2, 0, 5)), plays("SourcePackage", 2, clipSet(1, 0, 5)),
		labels(3))
	_, err := Read(round, KLV, Options{}, imf.Env{})
	wantError(t, err, "back to itself")

	// Each of 1,100 clips is looked for among the 1,100 of its source.
	var outer, inner []*mxf.Set
	for range 1100 {
		outer, inner = append(outer, clipSet(2, 0, 1)), append(inner, clipSet(3, 0, 1))
	}
	many := stream(plays("MaterialPackage", 1, outer...), plays("SourcePackage", 2, inner...), labels(3))
	_, err = Read(many, KLV, Options{}, imf.Env{})
	wantError(t, err, "limit of 1048576")
}
