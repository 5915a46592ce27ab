package limits

import (
	"fmt"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

var toJSON = []string{"convert in -o out.json"}

// Each of these is a few kilobytes that stand for more than any machine holds.
var amplifiedRefusals = []refusal{
	{name: "RepeatCount of events", commands: []string{"events in -o out.json"}, want: "limit of 10000000",
		write: repeatedEvents},
	{name: "RepeatCount of picture", commands: []string{"conform cut.xml --from in -o out"}, want: "limit of 1048576",
		write: func(f *folder) {
			f.addEvents()
			f.write("cut.xml", playlist(cpltest.Resource{File: "p", Length: 1, Repeats: 1 << 50}))
		}},
	{name: "RepeatCount of markers to join", commands: []string{"mark in events.xml -o out"}, want: "limit of 100000 ",
		write: repeatedMarkers},
	{name: "RepeatCount of markers to pair", commands: []string{"events in --pairs -o out.json"},
		want: "limit of 100000 ", write: repeatedMarkers},
	{name: "markers to write", commands: []string{"mark cut.xml in -o out"}, want: "limit of 100000 ",
		write: func(f *folder) {
			f.write("cut.xml", playlist(cpltest.Shots("p", 0, 25)...))
			f.write("in", "Start,End,Name\n"+numbered("01:00:00:01,01:00:00:05,%d\n", 50_001))
		}},
	{name: "RepeatCount of a track to compare", commands: []string{"diff in in"}, want: "limit of 1048576",
		write: func(f *folder) { f.write("in", playlist(cpltest.Resource{File: "p", Length: 1, Repeats: 1 << 50})) }},
	{name: "RepeatCounts of all tracks to compare", commands: []string{"diff in new.xml"}, mib: 1024,
		want: "limit of 4194304",
		write: func(f *folder) {
			f.write("in", repeatedTracks("old"))
			f.write("new.xml", repeatedTracks("new"))
		}},
	{name: "cycle of TLC tracks", commands: []string{"validate in", "convert in -o out.json"}, want: "cycle",
		write: func(f *folder) { f.write("in", dms(tlcTrack(1, derived(2))+tlcTrack(2, derived(1)))) }},
	{name: "chain of TLC tracks", commands: toJSON, want: "limit of 200",
		write: func(f *folder) { f.write("in", dms(derivedTracks(300, 1))) }},
	{name: "fan of TLC tracks", commands: toJSON, want: "limit of 262144",
		write: func(f *folder) { f.write("in", dms(derivedTracks(12, 10))) }},
	{name: "layers of a cut", commands: []string{"convert in --from edl-sources --rate 25 -o out.json"},
		want: "limit of 1000",
		write: func(f *folder) {
			f.write("in", strings.Repeat("001 R V C 05:00:00:00 05:00:01:00 00:00:00:00 00:00:01:00\n", 1001))
		}},
	{name: "fan of transitions", commands: []string{"convert in --from otio-sources -o out.json"},
		want: "limit of 131072",
		write: func(f *folder) {
			const long = `{"value":9e9,"rate":25}`
			const transition = `{"OTIO_SCHEMA":"Transition.1","in_offset":` + long + `,"out_offset":` + long + `}`
			// With a negative length, what plays before a track is also what plays after it.
			const backwards = `"source_range":{"start_time":{"value":1,"rate":25},"duration":{"value":-1000,"rate":25}}`
			track := transition
			for range 40 {
				children := transition + "," + track + "," + transition
				track = `{"OTIO_SCHEMA":"Track.1",` + backwards + `,"children":[` + children + `]}`
			}
			f.write("in", `{"OTIO_SCHEMA":"Track.1","children":[`+transition+","+track+","+transition+`]}`)
		}},
	{name: "cycle of compound clips", commands: toJSON, want: "contains itself",
		write: func(f *folder) { f.write("in", fcpxml(compound(1, refClip(1)))) }},
	{name: "fan of nested sequences", commands: toJSON, want: "limit of 524288",
		write: func(f *folder) {
			const clip = "<clipitem><start>0</start><end>9</end>%s</clipitem>"
			const sequence = `<sequence id="%d"><rate><timebase>25</timebase></rate>` +
				`<media><video><track>%s</track></video></media></sequence>`
			nested := fmt.Sprintf(sequence, 0, "")
			for id := range 12 {
				again := fmt.Sprintf(clip, fmt.Sprintf(`<sequence id="%d"/>`, id))
				nested = fmt.Sprintf(sequence, id+1, fmt.Sprintf(clip, nested)+strings.Repeat(again, 9))
			}
			f.write("in", "<xmeml>"+nested+"</xmeml>")
		}},
	{name: "fan of compound clips", commands: toJSON, want: "limit of 524288",
		write: func(f *folder) {
			clips := compound(13, `<gap offset="0s" duration="1s"><marker start="0s" value="m"/></gap>`)
			for id := 1; id < 13; id++ {
				clips += compound(id, strings.Repeat(refClip(id+1), 10))
			}
			f.write("in", fcpxml(clips))
		}},
}

// addEvents makes a package with one event on one second of picture.
func (f *folder) addEvents() {
	f.write("old/cpl.xml", playlist(cpltest.Shots("p", 0, 25)...))
	f.write("events.xml", eventXML("", ""))
	f.prepare("add old/cpl.xml events.xml -o in")
}

func repeatedEvents(f *folder) {
	f.addEvents()
	for _, name := range f.list() {
		if strings.HasPrefix(name, "in/CPL") {
			const repeat = "<RepeatCount>1099511627776</RepeatCount>"
			f.write(name, strings.ReplaceAll(f.read(name), "<SourceEncoding>", repeat+"<SourceEncoding>"))
		}
	}
}

func repeatedMarkers(f *folder) {
	const frames = 1_000_001
	marked := cpltest.Resource{Length: 1, Intrinsic: 1, Repeats: frames, Markers: []int64{0}}
	markers := cpltest.Track{Name: "markers", Element: cpltest.Markers, Segments: [][]cpltest.Resource{{marked}}}
	picture := cpltest.Picture(cpltest.Shots("p", 0, frames))
	f.write("in", cpltest.Composition(imf.Rate{Num: 25, Den: 1}, picture, markers))
	f.write("events.xml", eventXML("", ""))
}

// repeatedTracks returns a CPL with three tracks, each of which is within the limit for one.
func repeatedTracks(file string) string {
	resources := []cpltest.Resource{{File: file, Length: 1, Repeats: 750_000}}
	tracks := []cpltest.Track{cpltest.Picture(resources)}
	for _, name := range []string{"stereo", "surround"} {
		tracks = append(tracks, cpltest.Track{Name: name, Element: cpltest.Audio, Segments: tracks[0].Segments})
	}
	return cpltest.Composition(imf.Rate{Num: 25, Den: 1}, tracks...)
}

const descriptive = "<ComponentDataDefinition>DescriptiveMetadataTrack</ComponentDataDefinition>"

func dms(tracks string) string { return "<DMS>" + tracks + "</DMS>" }

func tlcTrack(id int, components string) string {
	return fmt.Sprintf("<TLCTrack><TrackID>%d</TrackID><EventEditRate>25/1</EventEditRate>"+
		"<TrackSegment><TLCSequence>%s<StructuralComponents>%s</StructuralComponents></TLCSequence></TrackSegment>"+
		"</TLCTrack>", id, descriptive, components)
}

const segment = "<TLCSegment>" + descriptive +
	"<ComponentLength>1</ComponentLength><EventStartPosition>0</EventStartPosition><DMFramework><TLCLabel>" +
	"<TLCItems><TLCSourceName><TLCName>A</TLCName></TLCSourceName></TLCItems></TLCLabel></DMFramework></TLCSegment>"

// derived stands for the whole of another track.
func derived(track int) string {
	return fmt.Sprintf("<TLCDerivedComponent>%s<ComponentLength>0</ComponentLength><StartPosition>0</StartPosition>"+
		"<SourceTrackID>%d</SourceTrackID></TLCDerivedComponent>", descriptive, track)
}

// derivedTracks returns tracks that each draw on the next one fan times.
func derivedTracks(depth, fan int) (tracks string) {
	for id := 1; id < depth; id++ {
		tracks += tlcTrack(id, strings.Repeat(derived(id+1), fan))
	}
	return tracks + tlcTrack(depth, segment)
}

func fcpxml(clips string) string {
	return `<fcpxml version="1.10"><resources><format id="f" frameDuration="1/25s"/>` + clips +
		`</resources><library><event><project name="p">` +
		`<sequence format="f" duration="1s"><spine>` + refClip(1) +
		`</spine></sequence></project></event></library></fcpxml>`
}

func compound(id int, content string) string {
	const media = `<media id="m%d"><sequence format="f" duration="1s"><spine>%s</spine></sequence></media>`
	return fmt.Sprintf(media, id, content)
}

func refClip(id int) string {
	return fmt.Sprintf(`<ref-clip ref="m%d" offset="0s" duration="1s"/>`, id)
}
