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

func TestARunInsideACopyIsDerived(t *testing.T) {
	copied := el("CopiedComponent", sequenceXML(segmentXML(0, 10, timecodeXML(0)), segmentXML(10, 10, timecodeXML(50))))
	tracks := readXML(trackXML(1, derivedXML(2, 0, 20, copied), segmentXML(20, 10, timecodeXML(75))))
	want := "0+10 00:00:00:00*, 10+10 00:00:02:00*, 20+10 00:00:03:00"
	for _, form := range allForms {
		if got := outline(through(tracks, form)[0]); got != want {
			t.Errorf("%s: got %s, want %s", form, got, want)
		}
	}
}
