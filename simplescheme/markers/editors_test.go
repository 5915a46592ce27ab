package markers

import (
	"strings"
	"testing"
)

func TestEDL(t *testing.T) {
	const cut = "001  AX V C 05:00:00:00 05:00:10:00 00:01:00:02 00:01:10:02\n"
	runReads(t, EDL, []readCase{
		{name: "a locator like a marker", opt: at25, in: cut + "* LOC: 00:01:01:00 RED A |M: B\n",
			want: events("1525..1525 A |M: B colour=red")},
		{name: "locators", opt: at25, in: "TITLE: T\n" + cut +
			"* FROM CLIP NAME: x\n* LOC: 00:01:01:00 RED  Fix  it\n*loc: 0:01:02:00 Blue\n* LOC: 00:01:03:00 No colour\n",
			want: events("1525..1525 Fix  it colour=red", "1550..1550  colour=blue", "1575..1575 No colour")},
		{name: "Resolve", opt: at25, in: cut + "One\nTwo |C:ResolveColorSky |M:A | B |D:12\n",
			want: events("1502..1514 A | B comment=One\nTwo colour=sky")},
		{name: "the record's mode", opt: Options{Rate: fps2997}, in: "FCM: DROP FRAME\n" + cut +
			"FCM: NON-DROP FRAME\n* LOC: 00:01:00:02 RED\n", want: events("1800..1800  colour=red")},
		{name: "non-drop", opt: Options{Rate: fps2997}, in: "FCM: NON-DROP FRAME\n" + cut + "* LOC: 00:01:00:02 RED\n",
			want: events("1802..1802  colour=red")},
		{name: "no rate", in: cut + "* LOC: 00:01:01:00 RED\n",
			err: "list:2: the timecode 00:01:01:00 needs a frame rate"},
		{name: "no-break spaces", opt: at25, in: cut + "*\u00a0LOC:\u00a000:01:01:00\u00a0RED A\n* LOC: KITCHEN\n",
			want: events("1525..1525 A colour=red")},
		{name: "only cuts", opt: at25, in: cut, err: "the EDL has no markers"},
		{name: "damaged event", opt: at25,
			in:  cut + "002  AX V C 05:00:00:00 05:00:10:00 00:01:10:02 00:01:1\n |C:ResolveColorSky |M:A |D:1\n",
			err: "list:2: the event is damaged"},
		{name: "cut marker", opt: at25, in: cut + " |C:ResolveColorSky |M:A", err: "list:2: the marker is incomplete"},
	})
}

func TestAvid(t *testing.T) {
	runReads(t, Avid, []readCase{
		{name: "quotation marks are text", opt: at25,
			in: "Ed\t00:00:01:00\tV1\tred\t\"A\"\t1\nEd\t50\tTC1\tblue\t\"B\n", err: "mixes timecodes"},
		{name: "plain", opt: at25, in: "Ed\t25\tV1\tred\t\"A\"\t5\n\t50\tTC1\tblue\t\"B\n",
			want: events(`25..30 "A" colour=red +User=Ed +Track=V1`, `50..51 "B colour=blue +Track=TC1`)},
		{name: "newer", opt: at25, in: "Ed\t00:00:01:00\tA2\tRed\tA\t1\tx\tOrange\n",
			want: events("25..26 A colour=orange +User=Ed +Track=A2 +Column 7=x")},
		{name: "short row", opt: at25, in: "Ed\t25\tV1\tred\tA\t1\nrest of a comment\n",
			err: "list:2: this is not an Avid marker"},
		{name: "no rate", in: "Ed\t25\tV1\tred\tA\t1\n", err: "option Rate"},
	})
}

func TestPremiere(t *testing.T) {
	const row = "A\tB\t00:00:01:00\t00:00:02:00\t00:00:01:00\tChapitre\t\n"
	runReads(t, Premiere, []readCase{
		{name: "translated", opt: at25,
			in:   "Nom du marqueur\tDescription\tEntrée\tSortie\tDurée\tType de marqueur\t\n" + row,
			want: events("25..50 A comment=B kind=chapitre")},
		{name: "a column added", opt: at25, in: "Markenname\tBeschreibung\tIn\tOut\tDauer\tMarkentyp\t\tNotes\n" +
			row[:len(row)-1] + "\tx\n", want: events("25..50 A comment=B kind=chapitre +Notes=x")},
		{name: "frames", opt: at25, in: premiereHeadings + "\nA\t\t25\t30\t5\tComment\t\n",
			want: events("25..30 A kind=comment")},
		{name: "a sheet of the same shape", format: TSV, opt: at25, in: "Reel\tName\tIn\tOut\tDuration\tLanguage\t\n" +
			row, want: events("25..50 B +Reel=A +Language=Chapitre")},
		{name: "not Premiere's", forced: true, in: "Start,Name\n", err: "six columns"},
	})
}

func TestCues(t *testing.T) {
	runReads(t, WebVTT, []readCase{
		{name: "arrow lost", format: SRT,
			in:  "1\n00:00:01,000 --> 00:00:02,000\nA\n\n2\n00:00:03,000 —> 00:00:04,000\nB\n",
			err: "list:6: \"00:00:03,000 —> 00:00:04,000\" has lost its arrow"},
		{name: "blocks", in: "WEBVTT - x\nKind: chapters\n\nSTYLE\n::cue {}\n\nintro\n00:01.000 --> 00:02.500 align:left\n<v Ann>a &lt;b&gt; <i>c</i>\nd\n\nNOTE x\ny\n\n2\n1:00:00.000 --> 1:00:01.000\nNOTE e\n",
			want: events("1000..2500 a <b> c\nd +Settings=align:left +Identifier=intro +Voice=Ann",
				"3600000..3601000 NOTE e"), notes: "text-changed"},
		{name: "no cues", in: "WEBVTT\n", notes: "none"},
		{name: "damaged", in: "WEBVTT\n\n00:01.000 --> 00:0x\nA\n",
			err: "list:3: \"00:01.000 --> 00:0x\" is not a cue's timing"},
		{name: "SubRip", format: SRT, opt: at25,
			in:   "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<b>1984</b> < 5\n\nmore\n2\n00:00:03,000-->00:00:04,000\n42\n",
			want: events("25..50 1984 < 5\nmore", "75..100 42"), notes: "text-changed"},
		{name: "short arrow", format: SRT,
			in: "1\n00:00:01,000 --> 00:00:02,000\nA\n\n2\n00:00:03,000 -> 00:00:04,000\nB\n", err: "list:6:"},
		{name: "endless cue", in: "WEBVTT\n\n00:01.000 --> 00:02.000\n" + strings.Repeat("a\n", maxCueLines+1),
			err: "limit of 10000 lines"},
		{name: "prose", format: SRT, forced: true, in: "Dear all\n", err: "no cue was found"},
	})
}

func TestFFMetadata(t *testing.T) {
	runReads(t, FFMetadata, []readCase{
		{name: "chapters",
			in:   ";FFMETADATA1\ntitle=Film\n[CHAPTER]\nTIMEBASE=1/25\nSTART=25\nEND=50\n# x\ntitle=a\\=b\\\nc\\\\\nartist=Z\n[CHAPTER]\nEND=3000000000\n[STREAM]\ntitle=S\n",
			want: events("1000..2000 a=b\nc\\ kind=chapter +artist=Z", "2000..3000  kind=chapter"), notes: "assumed"},
		{name: "time base", in: ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/0\n", err: `list:3: "1/0" is not a time base`},
		{name: "start", in: ";FFMETADATA1\n[CHAPTER]\nSTART=0:01\n", err: "list:3: START"},
	})
}

func TestSceneDetect(t *testing.T) {
	const scenes = "Scene Number,Start Frame,Start Timecode,End Timecode\n1,1,00:00:00.000,00:00:02.000\n"
	runReads(t, SceneDetect, []readCase{
		{name: "with cuts", opt: at25,
			in: "Timecode List:,00:00:02.000\nScene Number,Start Frame,Start Timecode,Start Time (seconds),End Frame,End Timecode\n" +
				"1,1,00:00:00.000,0.000,50,00:00:02.000\n2,51,00:00:02.000,2.000,75,00:00:03.000\n",
			want: events("0..50 Scene 1 kind=scene", "50..75 Scene 2 kind=scene")},
		{name: "first layout",
			in:   "scene,timecode,frame,time (ms)\n0,00:00:00.0,0.0,0\n1,00:00:02.0,50.0,2000\n\nCuts:\n00:00:02.0\n",
			want: events("0..2000 Scene 0 kind=scene", "2000.. Scene 1 kind=scene")},
		{name: "other", forced: true, in: "Start,Name\n", err: "headings"},
		{name: "a caption", in: scenes + "Checked\n", want: events("0..2000 Scene 1 kind=scene"), notes: "skipped"},
		{name: "a row cut short", in: scenes + "2,51\n", err: "list:3: the scene has no start timecode"},
	})
}

func TestOtherTextIsNotClaimed(t *testing.T) {
	for _, in := range []string{
		"", "\n\n", "start", "In\nthe beginning\n", "From, to and back again.\nWe left at 10:30, as planned.\n",
		"Name, start, end: these are the columns.\nSee you at 10:00:00, then.\nYours\n",
		`{"start": "00:00:01:00", "name": "A"}`, "[\n\"start\",\"name\",\n\"00:00:01:00\",\"A\"\n]",
		`{"events": [{"OTIO_SCHEMA": "Timeline.1"}]}`, "<list>\nStart,Name\n00:00:01:00,A\n</list>",
		"<document><fcpxml/></document>",
		"title: A\nstart: 00:00:01:00\nend: 00:00:02:00\n", "- [A, 00:00:01:00, x]\n- [B, 00:00:02:00, y]\n",
		"a: [x, 00:00:01:00, y]\nb: [x, 00:00:02:00, y]\n", "csv: |\n  Start,Name\n  00:00:01:00,A\n  00:00:02:00,B\n",
		"srt: |\n  1\n  00:00:01,000 --> 00:00:02,000\n", "id,price\n1,2.50\n2,3.10\n", "Start,Name\x00\n1,2\n",
		"# Notes\n\n| Start | Name |\n|---|---|\n| soon | A |\n",
	} {
		if format, ok := Detect(inMemory(in)); ok {
			t.Errorf("%q is taken for %s", in, format)
		}
	}
}
