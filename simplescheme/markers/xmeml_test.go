package markers

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

const xmeml25 = "<rate><timebase>25</timebase><ntsc>FALSE</ntsc></rate>"

func xmemlSequence(id, own string, tracks ...string) string {
	return `<sequence id="` + id + `"><name>` + id + `</name>` + own +
		`<media><video><track>` + strings.Join(tracks, "</track><track>") + `</track></video></media></sequence>`
}

func xmemlOf(own string, tracks ...string) string {
	return "<xmeml>" + xmemlSequence("top", own, tracks...) + "</xmeml>"
}

func xmemlClip(start, end, in, out int, content string) string {
	return fmt.Sprintf("<clipitem><start>%d</start><end>%d</end><in>%d</in><out>%d</out>%s</clipitem>",
		start, end, in, out, content)
}

func xmemlMarker(in, out int) string {
	return fmt.Sprintf("<marker><name>M</name><in>%d</in><out>%d</out></marker>", in, out)
}

func xmemlRemap(parameter, value string) string {
	return "<filter><effect><effectid>timeremap</effectid><parameter><parameterid>" + parameter +
		"</parameterid><value>" + value + "</value></parameter></effect></filter>"
}

func TestXMEML(t *testing.T) {
	const dropFrame = "<rate><timebase>30</timebase><ntsc>TRUE</ntsc></rate>" +
		"<timecode><string>01:00:00;00</string><frame>107892</frame><displayformat>DF</displayformat></timecode>"
	nested := xmemlSequence("inner", xmeml25+xmemlMarker(12, -1), xmemlClip(20, 40, 100, 120, xmemlMarker(105, -1)))
	cut := xmemlMarker(10, 30)
	runReads(t, XMEML, []readCase{
		{name: "on the sequence", rate: fps25, want: events("5..5 M", "7..7 Red comment=c colour=red", "10..30 M"),
			in: xmemlOf(xmeml25 + cut + xmemlMarker(5, -1) +
				"<marker><name>Red</name><comment>c</comment><in>7</in><pproColor>4281740498</pproColor></marker>")},
		{name: "drop-frame", in: xmemlOf(dropFrame + xmemlMarker(1800, -1)),
			opt:  composition(fps2997, "01:00:00;00", 9),
			want: events("1800..1800 M")},
		{name: "after a lead-in", opt: composition(fps25, "09:59:50:00", 9), want: events("255..255 M"),
			in:    xmemlOf(xmeml25 + "<timecode><frame>900000</frame></timecode>" + xmemlMarker(5, -1)),
			notes: "timeline-differs"},
		{name: "trimmed", in: xmemlOf(xmeml25, xmemlClip(100, 120, 20, 40, cut+xmemlMarker(40, -1))),
			want: events("100..110 M"), notes: "skipped"},
		{name: "on picture and sound, and cut in two", want: events("110..130 M"),
			in: xmemlOf(xmeml25, xmemlClip(100, 120, 0, 20, cut)+xmemlClip(120, 150, 20, 50, cut),
				xmemlClip(140, 150, 40, 50, cut))},
		{name: "after a transition", want: events("94..94 M"),
			in: xmemlOf(xmeml25, "<transitionitem><start>90</start><end>110</end></transitionitem>"+
				xmemlClip(-1, 150, 6, 66, xmemlMarker(10, -1)))},
		{name: "at another rate", want: events("105..105 M"),
			in: xmemlOf(xmeml25,
				xmemlClip(100, 125, 10, 60, "<rate><timebase>50</timebase></rate>"+xmemlMarker(20, -1)))},
		{name: "nested, and used again", want: events("102..102 M", "115..115 M", "212..212 M", "225..225 M"),
			in: xmemlOf(xmeml25,
				xmemlClip(100, 130, 10, 40, nested)+xmemlClip(200, 240, 0, 40, `<sequence id="inner"/>`))},
		{name: "nested from a bin", want: events("12..12 M", "25..25 M"),
			in: "<xmeml><bin>" + nested +
				xmemlSequence("top", xmeml25, xmemlClip(0, 40, 0, 40, `<sequence id="inner"/>`)) +
				"</bin></xmeml>"},
		{name: "twice as fast", want: events("110..110 M"), notes: "assumed",
			in: xmemlOf(xmeml25, xmemlClip(100, 150, 40, 90, xmemlRemap("speed", "200")+xmemlMarker(100, -1)))},
		{name: "reversed", in: xmemlOf(xmeml25, xmemlClip(0, 50, 0, 50, xmemlRemap("reverse", "TRUE")+cut)),
			notes: "none skipped"},
		{name: "two sequences", in: "<xmeml>" + nested + xmemlSequence("other", xmeml25) + "</xmeml>",
			err: `"inner", "other"`},
		{name: "no rate", in: xmemlOf(cut), err: "no frame rate"},
		{name: "no number", in: xmemlOf(xmeml25 + "<marker><in>x</in></marker>"), err: `in "x" is not a number`},
		{name: "a cycle", err: "contains itself",
			in: xmemlOf(xmeml25,
				xmemlClip(0, 9, 0, 9, xmemlSequence("a", "", xmemlClip(0, 9, 0, 9, `<sequence id="a"/>`))))},
		{name: "a fan", in: xmemlFan(), err: "limit of 524288"},
	})
}

// Frame 15 of a second at base 30 is frame 30 at base 60.
func TestXMEMLLabelledAtHalfItsRate(t *testing.T) {
	const own = "<rate><timebase>60</timebase><ntsc>TRUE</ntsc></rate>" +
		"<timecode><rate><timebase>30</timebase><ntsc>TRUE</ntsc></rate><string>00:59:58:15</string></timecode>"
	doc, _ := read(t, inMemory(xmemlOf(own+xmemlMarker(90, -1))), XMEML, Options{})
	if got := StartOf(doc).String(); got != "00:59:58:30" {
		t.Errorf("the sequence starts at %s", got)
	}
}

func xmemlFan() string {
	content := xmemlSequence("0", "")
	for level := range 12 {
		again := xmemlClip(0, 9, 0, 9, fmt.Sprintf(`<sequence id="%d"/>`, level))
		content = xmemlSequence(fmt.Sprint(level+1), xmeml25, xmemlClip(0, 9, 0, 9, content)+strings.Repeat(again, 9))
	}
	return "<xmeml>" + content + "</xmeml>"
}

func avidXMLOf(attributes ...string) string {
	var list strings.Builder
	for pair := range slices.Chunk(attributes, 2) {
		fmt.Fprintf(&list, `<ListElem><AvProp name="OMFI:ATTB:Name">_ATN_CRM_%s</AvProp>`+
			`<AvProp name="OMFI:ATTB:StringAttribute">%s</AvProp></ListElem>`, pair[0], pair[1])
	}
	return `<Avid:StreamItems xmlns:Avid="http://www.avid.com"><AvClass><List>` + list.String() +
		`<ListElem/></List></AvClass></Avid:StreamItems>`
}

func TestAvidXML(t *testing.T) {
	runReads(t, AvidXML, []readCase{
		{name: "newer fields", opt: at25, want: events("25..47 N comment=c colour=denim"),
			in: avidXMLOf("TC", "00:00:01:00", "LENGTH", "22", "MARKNAME", "N", "COM", "c",
				"COLOR", "Blue", "COLOR_EXTENDED", "Denim")},
		{name: "escapes", in: avidXMLOf("TC", "25", "COM", "in//out/13two/13", "DATE", "1//2//2026"), opt: at25,
			want: events("25..26 in/out\ntwo +date=1/2/2026")},
		{name: "no escapes", in: avidXMLOf("TC", "25", "COM", "s3://a/13"), opt: at25,
			want: events("25..26 s3://a/13")},
		{name: "no time", in: avidXMLOf("COM", "c"), opt: at25, err: "no timecode"},
	})
}

// The frames are those of the corpus's notes, and of the clips' start and in.
func TestEditorsXML(t *testing.T) {
	for _, c := range []struct {
		file   string
		format Format
		opt    Options
		want   []string
	}{
		{"xmeml-premiere.xml", XMEML, Options{}, events("113..113 My MArker 1 comment=so, this happened",
			"298..298 ", "395..395 ", "492..492 dsf comment=fsfsfs", "809..809 ")},
		{"xmeml-hiero.xml", XMEML, Options{}, nil},
		{"avid-markers.xml", AvidXML, composition(fps24, "01:00:00:00", 9), events(
			"240..241 Flash frame colour=red +User=editor1 +Track=V1",
			"1452..1453 Boom in shot colour=blue +User=editor1 +Track=V1")},
	} {
		doc, _ := read(t, testkit.Source(t, testkit.Corpus(t, "editors", c.file)), c.format, c.opt)
		if got := describe(t, doc); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q", c.file, got)
		}
	}
}
