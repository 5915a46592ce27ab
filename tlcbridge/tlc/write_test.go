package tlc

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestMXFDeclaresItsProfile(t *testing.T) {
	for items, want := range map[string]string{timecodeXML(0): "0d010401.06010000]", "": "0d010401.06000000]"} {
		env, found := testkit.Env("")
		src := written(readXML(trackXML(0, segmentXML(0, 5, items)), trackXML(1), trackXML(1)), MXF, env)
		testkit.NoError(t, mxf.Check(context.Background(), src, env))
		got := testkit.Must(mxf.NewReader(src, env)).Preface.Get("DescriptiveSchemes").String()
		if !strings.HasSuffix(got, want) || len(*found) > 0 {
			t.Errorf("declares %s; %v", got, *found)
		}
		tracks := testkit.Must(Read(src, MXF, Options{}, env))
		if ids := []uint32{tracks[0].ID, tracks[1].ID, tracks[2].ID}; !slices.Equal(ids, []uint32{2, 1, 3}) {
			t.Errorf("track ids %v", ids)
		}
	}
}

func TestOtherToolsReadOurMXF(t *testing.T) {
	name := filepath.Join(t.TempDir(), "labels.mxf")
	tracks := readXML(trackXML(77, segmentXML(0, 5, timecodeXML(0))))
	testkit.NoError(t, os.WriteFile(name, []byte(textOf(written(tracks, MXF, imf.Env{}))), 0o666))
	for want, command := range map[string][]string{
		"Closed / Complete": {"mediainfo", "--Inform=General;%Format_Settings%"},
		"77\n25\nDescriptive Metadata Track": {"exiftool", "-s3", "-TrackID", "-EventTrackEditRate",
			"-ComponentDataDefinition"},
	} {
		out, err := exec.Command(testkit.Tool(t, command[0]), append(command[1:], name)...).Output()
		if got := strings.TrimSpace(strings.ReplaceAll(string(out), "\r", "")); got != want {
			t.Errorf("%s: %q, %v", command[0], got, err)
		}
	}
}

func TestLongSequence(t *testing.T) {
	const sequenceKey = "\x01\x01\x0d\x01\x04\x01\x06\x02\x02\x00"
	for n, coding := range map[int64]string{4095: "\x53", 4096: "\x13"} {
		track := &Track{EditRate: imf.Rate{Num: 25, Den: 1}}
		for i := range n {
			track.Segments = append(track.Segments, Segment{Start: i})
		}
		env, found := testkit.Env("")
		src := written([]*Track{track}, MXF, env)
		got := testkit.Must(Read(src, MXF, Options{}, env))[0]
		if !strings.Contains(textOf(src), "\x02"+coding+sequenceKey) || found.Has(rule.TLCLongSet) != (n > 4095) ||
			outline(got) != outline(track) {
			t.Errorf("%d segments: %d read, %v", n, len(got.Segments), *found)
		}
	}
}

func TestWriteRefuses(t *testing.T) {
	with := func(item Item) []*Track {
		return []*Track{{EditRate: imf.Rate{Num: 25, Den: 1},
			Segments: []Segment{{Label: &Label{Items: []Item{item}}}}}}
	}
	for want, tracks := range map[string][]*Track{
		"no TLC tracks": nil,
		"rate is 0/0":   {{}},
		"has the rate":  with(&MediaCount{}),
		"limit of 24": {{EditRate: imf.Rate{Num: 25, Den: 1},
			Segments: []Segment{{Derived: make([]*Derivation, 25)}}}},
		"of no class":     with(nil),
		"starts before":   readXML(trackXML(1, segmentXML(0, 5), segmentXML(3, 5))),
		"XML cannot hold": with(&SourceName{Name: "\x01"}),
	} {
		wantError(t, Write(io.Discard, tracks, XML, imf.Env{}), want)
	}
	_, err := Advance(&NTP{Interval: Interval{Increment: &Increment{Amounts: make([]int64, 65)}}}, 1)
	wantError(t, err, "limit of 64")
}
