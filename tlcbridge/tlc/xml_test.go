package tlc

import (
	"strings"
	"testing"
)

func TestRunsOfSegmentsKeepTheirPlaceAmongOtherComponents(t *testing.T) {
	segment := func(start int) string { return segmentXML(start, 10, timecodeXML(start)) }
	filler := el("Filler", el("ComponentLength", 5))
	tracks := readXML(
		trackXML(1, segment(0), segment(10), filler, derivedXML(2, 0, 5), segment(30), segment(40)),
		trackXML(2, segment(0)),
	)
	want := "0+10 00:00:00:00, 10+10 00:00:00:10, 25+5 00:00:00:00*, 30+10 00:00:01:05, 40+10 00:00:01:15"
	if got := outline(tracks[0]); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestATrackInsideAnExtensionKeepsEverySegment(t *testing.T) {
	inner := trackXML(2, segmentXML(0, 1), segmentXML(1, 1), segmentXML(2, 1))
	outer := el("TLCTrack", el("EventEditRate", "25/1"), el("Backup", inner), el("TrackSegment", sequenceXML()))
	if n := strings.Count(everything(readXML(outer)), `"TLCSegment"`); n != 3 {
		t.Errorf("%d segments are kept, want 3", n)
	}
}

func TestWhiteSpaceIsAValueOnlyWhereItStandsAlone(t *testing.T) {
	for text, want := range map[string]string{"": "", " ": " ", "\r\n": "\n", " <!-- c --> ": "  ", " a ": " a "} {
		name := el("TLCSourceName", "\n ", el("TLCName", text))
		item := readXML(trackXML(1, segmentXML(0, 1, name)))[0].Segments[0].Label.Items[0].(*SourceName)
		if item.Name != want || item.Extra != nil {
			t.Errorf("%q is read as %q with the extras %v, want %q", text, item.Name, item.Extra, want)
		}
	}
}
