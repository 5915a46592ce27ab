package markers

import (
	"fmt"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

// finalCut makes a project at 24 fps that starts at 01:00:00:00.
func finalCut(resources, spine string) string {
	return `<fcpxml version="1.11"><resources><format id="f" frameDuration="1/24s"/>` + resources + `</resources>
<library><event><project name="P"><sequence format="f" tcStart="3600s" tcFormat="NDF"><spine>
` + spine + `</spine></sequence></project></event></library></fcpxml>`
}

func fcpMarker(start string) string {
	return `<marker start="` + start + `" duration="1/24s" value="` + start + `"/>`
}

var plainProject = finalCut("", `<gap offset="3600s" duration="60s">`+fcpMarker("2s")+`</gap>`)

func TestFCPXML(t *testing.T) {
	compound := `<media id="c"><sequence format="f"><spine><gap offset="0s" duration="20s">` + fcpMarker("1s") +
		fcpMarker("6s") + `</gap></spine></sequence></media>`
	use := func(inner string) string {
		return finalCut(compound, `<ref-clip ref="c" offset="3610s" start="2s" duration="10s">`+inner+`</ref-clip>`)
	}
	conformed := func(attrs string) string {
		return finalCut("", `<asset-clip offset="3600s" start="1s" duration="200s"><conform-rate `+attrs+`/>`+
			fcpMarker("101s")+`</asset-clip>`)
	}
	var fan strings.Builder
	for i := range 40 {
		fmt.Fprintf(&fan, `<media id="m%d"><sequence><spine>`+
			`<ref-clip ref="m%d"/><ref-clip ref="m%[2]d"/></spine></sequence></media>`, i, i+1)
	}
	runReads(t, FCPXML, []readCase{
		{name: "kinds", in: finalCut("",
			`<gap offset="3600s" duration="9s"/><gap duration="9s" start="5s"><chapter-marker start="6s" value="C" note="n"/><marker start="5s" duration="2s" value="T" completed="1"/></gap>`),
			rate: fps24, want: events("216..264 T kind=todo +Completed=true", "240..240 C comment=n kind=chapter")},
		{name: "inside a frame", in: finalCut("", `<gap offset="3600s" duration="9s">`+fcpMarker("3/100s")+`</gap>`),
			want: events("0..0 3/100s"), notes: "rounded"},
		{name: "compound", in: use(""), want: events("336..336 6s"), notes: "skipped"},
		{name: "double speed",
			in: use(`<timeMap><timept time="0s" value="0s"/><timept time="10s" value="20s"/></timeMap>` +
				fcpMarker("4s")),
			want: events("264..264 6s", "288..288 4s"), notes: "skipped"},
		{name: "reversed",
			in:    use(`<timeMap><timept time="0s" value="20s"/><timept time="20s" value="0s"/></timeMap>`),
			notes: "none skipped"},
		{name: "anchored past its parent", in: finalCut("",
			`<gap offset="3600s" start="10s" duration="1s"><spine lane="1" offset="10s"><title offset="2s" duration="9s">`+fcpMarker("3s")+`</title></spine></gap>`),
			want: events("120..120 3s")},
		{name: "multicam",
			in: finalCut(`<media id="c"><multicam format="f"><mc-angle angleID="a"><gap offset="0s" duration="9s">`+
				fcpMarker("1s")+`</gap></mc-angle><mc-angle angleID="b"><gap offset="0s" duration="9s">`+fcpMarker("2s")+
				`</gap></mc-angle></multicam></media>`,
				`<mc-clip ref="c" offset="3600s" duration="9s"><mc-source angleID="b" srcEnable="all"/></mc-clip>`),
			want: events("48..48 2s"), notes: "skipped"},
		{name: "25 conformed", in: conformed(`srcFrameRate="25"`), want: events("2500..2500 101s")},
		{name: "50 conformed", in: conformed(`srcFrameRate="50"`), want: events("2500..2500 101s")},
		{name: "23.98 conformed", in: conformed(`srcFrameRate="23.98"`), want: events("2397..2397 101s"),
			notes: "rounded"},
		{name: "not scaled", in: conformed(`srcFrameRate="25" scaleEnabled="0"`), want: events("2400..2400 101s")},
		{name: "not in Apple's table", in: conformed(`srcFrameRate="30"`), want: events("2400..2400 101s"),
			notes: "assumed"},

		{name: "same timeline", opt: composition(fps24, "01:00:00:00", 3), in: plainProject, want: events("48..48 2s")},
		{name: "composition without timecode", opt: composition(fps24, "", 3), in: plainProject,
			want: events("48..48 2s")},
		{name: "lead-in", opt: composition(fps24, "00:59:50:00", 3), in: plainProject, want: events("288..288 2s"),
			notes: "timeline-differs"},
		{name: "an hour off", opt: composition(fps24, "00:00:00:00", 120), in: plainProject,
			err: "if these are the same frame, give option Start 01:00:00:00"},
		{name: "start", opt: Options{Start: "00:00:00:00"}, in: plainProject, want: events("86448..86448 2s")},
		{name: "twice the rate", opt: composition(imf.Rate{Num: 48, Den: 1}, "01:00:00:00", 3), in: plainProject,
			want: events("96..96 2s")},
		{name: "other rate", opt: composition(fps25, "01:00:00:00", 3), in: plainProject,
			err: "the list runs at 24/1 and the composition at 25/1; to keep the markers' times in seconds give option Rate 25/1"},
		{name: "same base", opt: composition(fps2398, "01:00:00:00", 3), in: plainProject,
			err: "to keep their frame numbers convert the list to csv"},
		{name: "its remedy", opt: withRate(composition(fps25, "01:00:00:00", 3), fps25), in: plainProject,
			want: events("50..50 2s")},
		{name: "other counting", opt: composition(fps2997, "01:00:00:00", 3), want: events("60..60 2002/1000s"),
			in: strings.NewReplacer(`frameDuration="1/24s"`, `frameDuration="1001/30000s"`, "3600s",
				"107999892/30000s", "NDF", "DF", `"2s"`, `"2002/1000s"`).Replace(plainProject)},

		{name: "bad time", in: finalCut("", `<gap offset="1/0s">`+fcpMarker("1s")+`</gap>`),
			err: `list:3:1: offset="1/0s" is not a time`},
		{name: "no project", in: `<fcpxml/>`, err: "no Final Cut Pro project"},
		{name: "two projects",
			in:  `<fcpxml><project name="A"><sequence/></project><project name="B"><sequence/></project></fcpxml>`,
			err: `2 projects ("A", "B")`},
		{name: "no rate", in: `<fcpxml><project><sequence/></project></fcpxml>`, err: "no frame rate"},
		{name: "cycle", in: finalCut(`<media id="c"><sequence><spine><gap>`+fcpMarker("1s")+
			`</gap><ref-clip ref="c"/></spine></sequence></media>`, `<ref-clip ref="c"/>`), err: "contains itself"},
		{name: "fan", in: finalCut(fan.String()+`<media id="m40"><sequence><spine><gap duration="0s">`+fcpMarker("1s")+
			`</gap></spine></sequence></media>`, `<ref-clip ref="m0"/>`), err: "repeat past the limit of"},
		{name: "precision", in: finalCut("", func() (s string) {
			for i := range 40 {
				s += fmt.Sprintf(`<gap duration="1/%ds"/>`, int64(1e18)+int64(i))
			}
			return s + "<gap>" + fcpMarker("1s") + "</gap>"
		}()), err: "limit of 512 bits"},
	})
}

func otioSpan(start, length int) string {
	return fmt.Sprintf(`{"start_time": {"rate": 24.0, "value": %d}, "duration": {"rate": 24, "value": %d}}`, start,
		length)
}

func otioMarked(start, length int, more string) string {
	return fmt.Sprintf(`"markers": [{"name": "M", "marked_range": %s%s}]`, otioSpan(start, length), more)
}

func otioTimeline(start string, items ...string) string {
	return `{"global_start_time": ` + start +
		`, "tracks": {"OTIO_SCHEMA": "Stack.1", "children": [{"OTIO_SCHEMA": "Track.1", "children": [` +
		strings.Join(items, ",") + `]}]}, "OTIO_SCHEMA": "Timeline.1"}`
}

func otioClip(start, length int, more string) string {
	return `{"OTIO_SCHEMA": "Clip.2", "source_range": ` + otioSpan(start, length) + ", " + more + "}"
}

func TestOTIO(t *testing.T) {
	const hour = `{"rate": 24, "value": 86400}`
	gap := `{"OTIO_SCHEMA": "Gap.1", "source_range": ` + otioSpan(0, 100) + `}, {"OTIO_SCHEMA": "Transition.1"}`
	clip := otioClip(1000, 50, otioMarked(1010, 5, ""))
	speed := func(scalar string) string {
		return otioTimeline(hour, otioClip(1000, 50,
			`"effects": [{"OTIO_SCHEMA": "LinearTimeWarp.1", "time_scalar": `+scalar+`}], `+otioMarked(1060, 0, "")))
	}
	runReads(t, OTIO, []readCase{
		{name: "record time", in: otioTimeline(hour, gap, clip), rate: fps24, want: events("110..115 M")},
		{name: "no start", opt: composition(fps24, "10:00:00:00", 3), in: otioTimeline("null", gap, clip),
			want: events("110..115 M")},
		{name: "an hour off", opt: composition(fps24, "10:00:00:00", 3), in: otioTimeline(hour, clip),
			err: "give option Start 01:00:00:00"},
		{name: "nested", in: otioTimeline(hour, gap, `{"OTIO_SCHEMA": "Stack.1", "source_range": `+otioSpan(12, 20)+
			`, "children": [`+clip+`]}`), want: events("100..103 M")},
		{name: "whole media",
			in: otioTimeline(hour, `{"OTIO_SCHEMA": "Clip.1", "media_reference": {"available_range": `+otioSpan(7, 30)+
				`}}`, clip), want: events("40..45 M")},
		{name: "unused", in: otioTimeline(hour, otioClip(1000, 50, otioMarked(1050, 1, ""))), notes: "none skipped"},
		{name: "double speed", in: speed("2.0"), want: events("30..30 M")},
		{name: "reversed", in: speed("-1"), notes: "none skipped"},
		{name: "fields", in: otioTimeline(hour, otioClip(0, 9,
			otioMarked(1, 0,
				`, "color": {"r": 1.0, "g": 0.5, "b": 0}, "metadata": {"Resolve_OTIO": {"Note": "n", "Keywords": ["a", "b"]}, "done": true}`))),
			want: events("1..1 M comment=n colour=#ff8000 +Resolve_OTIO.Keywords=a +Resolve_OTIO.Keywords=b +done=true")},
		{name: "drop-frame start", opt: composition(fps2997, "01:00:00;00", 3), rate: fps2997, want: events("10..15 M"),
			in: strings.NewReplacer("24.0", "29.97002997002997", "24", "29.97002997002997", "86400",
				"107892").Replace(otioTimeline(hour, clip))},
		{name: "several rates", in: otioTimeline("null", gap, strings.ReplaceAll(clip, "24", "25")),
			err: "give it with option Rate"},
		{name: "collection", in: `{"OTIO_SCHEMA": "SerializableCollection.1", "children": [` +
			otioTimeline(hour, clip) + "]}", want: events("10..15 M")},
		{name: "a clip alone", in: clip, err: "not an OpenTimelineIO timeline"},
		{name: "no length", in: otioTimeline(hour, `{"OTIO_SCHEMA": "Clip.1"}`), err: "neither a source_range"},
		{name: "rate zero", in: otioTimeline(`{"rate": 0, "value": 0}`), err: "a rate above zero"},
		{name: "vast number", in: otioTimeline(`{"rate": 24, "value": 1e999999}`),
			err: "not a number that a time can have"},
		{name: "heavy metadata", in: otioTimeline(hour, otioClip(0, 9,
			otioMarked(1, 0, `, "metadata": {"`+strings.Repeat("k", 1<<20)+`": [`+strings.Repeat("1,", 600)+"1]}"))),
			forced: true, err: "limit of 512 MiB"},
		{name: "cut", in: `{"OTIO_SCHEMA": "Timeline.1", "tracks": {`, err: "ends too early"},
	})
}
